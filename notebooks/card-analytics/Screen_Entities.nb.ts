// Databricks notebook source
// MAGIC %md
// MAGIC # Sanctions screening
// MAGIC
// MAGIC Each name is looked up in an index of the lists. A hit survives letter case, accents, punctuation, word order,
// MAGIC company suffixes, a missing middle name and one typo. It is a lead for a person to review: names alone cannot
// MAGIC tell two people apart.
// MAGIC
// MAGIC `sanctions_hit` has three values. **1** is a hit, **0** is clear, and **null** is not screened. A list that is
// MAGIC missing or unreadable never gives 0.
// MAGIC
// MAGIC **Reads** `entities` and the lists in `sanctions`. **Writes** `screened_entities`.

// COMMAND ----------

// MAGIC %run ./Parameters

// COMMAND ----------

// DBTITLE 1,Read and index the lists
import { inVolume, listLocations } from "./inputs.ts";
import { readLists } from "./sanctions/lists.ts";
import { WatchList } from "./sanctions/watch-list.ts";

const { entries, problems } = await readLists(listLocations(), inVolume("sanctions_cache"));
for (const problem of problems) console.warn(`Names were not screened: ${problem}.`);

const watchList = new WatchList(entries);

// COMMAND ----------

// DBTITLE 1,Look up each name, and keep the hits
const found = [];

for await (const { rows } of sql`SELECT DISTINCT entity FROM entities`.batches()) {
  for (const [entity] of rows as [string][]) {
    // Sparkov starts every merchant's name with "fraud_".
    const matches = watchList.screen(entity.replace(/^fraud_/i, ""));
    const [top] = matches;
    if (!top) continue;
    found.push({
      entity,
      matches: matches.length,
      sources: [...new Set(matches.map(({ source }) => source))].sort().join(", "),
      id: top.id,
      name: top.name,
      score: top.score,
      reason: top.reason,
    });
  }
}

const text = "string";
const hits = createDataFrame(found, {
  entity: text,
  matches: "int",
  sources: text,
  id: text,
  name: text,
  score: "double",
  reason: text,
});

// COMMAND ----------

// DBTITLE 1,A verdict for every entity
const noMatch = problems.length === 0 ? 0 : null;

await sql`
  SELECT
    e.entity,
    e.entity_type,
    CASE WHEN hits.entity IS NOT NULL THEN 1 ELSE CAST(${noMatch} AS INT) END AS sanctions_hit,
    coalesce(hits.matches, CAST(${noMatch} AS INT)) AS sanctions_matches,
    hits.sources AS sanctions_sources,
    hits.id AS top_match_id,
    hits.name AS matched_name,
    hits.score AS match_score,
    hits.reason AS match_reason
  FROM entities AS e
  LEFT JOIN ${hits} AS hits ON hits.entity = e.entity
`.saveAsTable("screened_entities", {
  comment: "Each party, with the listed name that it is most like",
  tags: { entity: "personal" },
});

if (entries.length > 0)
  console.log(`Listed names: ${entries.length.toLocaleString("en")}. Hits: ${found.length}.`);

// COMMAND ----------

// DBTITLE 1,The hits, and why
// MAGIC %sql
// MAGIC SELECT entity, entity_type, matched_name, match_score, match_reason, sanctions_sources, top_match_id
// MAGIC FROM screened_entities WHERE sanctions_hit = 1 ORDER BY match_score DESC, top_match_id
