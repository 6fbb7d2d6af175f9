// card_analytics_pipeline at two sizes, and its screening at scale. The real lists are in ASSAY_PUBLIC_DATA.
import assert from "node:assert/strict";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { csvFormatRows, csvParse } from "d3-dsv";
import { readLists } from "../../notebooks/card-analytics/sanctions/lists.ts";
import { WatchList } from "../../notebooks/card-analytics/sanctions/watch-list.ts";
import { chooser, findRespelled, respellings } from "../notebooks/card-analytics/respell.js";
import { bundle, query } from "../support/cli.js";
import { makeFolder } from "../support/folders.js";
import { measure, reportTarget } from "./measure.js";
import { timeBundle } from "./process.js";

const NAMES = 100_000;
const run = (warehouse, ...flags) => ["run", "card_analytics_pipeline", "--warehouse", warehouse, ...flags];

export default async function ({ runs = 1, sizes = [555_719, 5_500_000] }) {
  const results = [];
  for (const rows of sizes) results.push(await measureJob(rows, runs));
  const [small, large] = [results[0], results.at(-1)];
  reportTarget(
    "time a row, the larger run over the smaller",
    large.seconds / sizes.at(-1) / (small.seconds / sizes[0]),
    { atMost: 1 },
  );

  const data = process.env.ASSAY_PUBLIC_DATA;
  if (!data)
    return console.log(
      "\nScreening was not measured: set ASSAY_PUBLIC_DATA to a folder with sanctions/ and sparkov/.",
    );
  const sparkov = readdirSync(join(data, "sparkov")).flatMap((name) =>
    csvParse(readFileSync(join(data, "sparkov", name), "utf8")),
  );
  process.env.ASSAY_WAREHOUSE = makeFolder();
  const { entries } = await readLists([join(data, "sanctions")], "");
  delete process.env.ASSAY_WAREHOUSE;
  const screening = await measureScreening(join(data, "sanctions"), entries, sparkov, runs);
  reportTarget("over the time of the larger run", screening.seconds / large.seconds, { atMost: 1 });
  reportAccuracy(entries, sparkov);
}

/** The files are made first, so the time is that of a run on a user's own. */
async function measureJob(rows, runs) {
  const source = makeFolder();
  await timeBundle(run(source, "--only", "Sample_Files", "--params", `sample_rows=${rows}`));
  const sample = join(source, "volumes/banking/card_analytics/sample");
  const files = `input=${join(sample, "transactions")},sanctions=${join(sample, "watch_list.csv")}`;
  const Assay = async () => {
    const warehouse = makeFolder();
    const timed = await timeBundle(run(warehouse, "--params", files));
    const overall = await query(
      warehouse,
      "SELECT total_cnt FROM banking.card_analytics.kpis WHERE kpi = 'overall'",
    );
    assert.deepEqual(overall, [{ total_cnt: rows }]);
    rmSync(warehouse, { recursive: true });
    return timed;
  };
  const result = (
    await measure(`card_analytics_pipeline on ${rows.toLocaleString("en")} rows`, { Assay }, { runs })
  ).Assay;
  reportTarget("GiB", result.peakBytes / 2 ** 30, { atMost: 2 });
  rmSync(source, { recursive: true });
  return result;
}

/** Half the names are made of the lists' own words, which is the hard case for an index of words. */
async function measureScreening(lists, entries, sparkov, runs) {
  const choose = chooser(11);
  const listed = entries
    .filter(({ kind }) => kind === "person")
    .flatMap(({ name }) => name.match(/[a-z]{2,}/gi) ?? []);
  const ordinary = sparkov.flatMap(({ first, last }) => [first, last]);
  const names = new Set();
  while (names.size < NAMES) {
    const words = names.size % 2 ? listed : ordinary;
    names.add(Array.from({ length: 2 + choose(2) }, () => words[choose(words.length)]).join(" "));
  }
  const folder = makeFolder({
    "names.csv": csvFormatRows([["entity", "entity_type"], ...[...names].map((name) => [name, "person"])]),
  });
  await bundle([
    "ingest",
    join(folder, "names.csv"),
    "--table",
    "banking.card_analytics.entities",
    "--warehouse",
    folder,
  ]);
  const Assay = () => timeBundle(run(folder, "--only", "Screen_Entities", "--params", `sanctions=${lists}`));
  const work = `Screen_Entities on ${NAMES.toLocaleString("en")} names against ${entries.length.toLocaleString("en")}`;
  const result = (await measure(work, { Assay }, { runs })).Assay;
  const screened = await query(
    folder,
    "SELECT count(sanctions_hit) AS names FROM banking.card_analytics.screened_entities",
  );
  assert.deepEqual(screened, [{ names: NAMES }]);
  return result;
}

function reportAccuracy(entries, sparkov) {
  const list = new WatchList(entries);
  console.log("\nScreening accuracy");
  for (const [how, respell] of Object.entries(respellings)) {
    const { found, tried } = findRespelled(list, entries, respell);
    reportTarget(`% found with ${how} (${found} of ${tried})`, (100 * found) / tried, { atLeast: 95 });
  }
  const parties = {
    customers: ({ first, last }) => `${first} ${last}`,
    merchants: ({ merchant }) => merchant.replace("fraud_", ""),
  };
  for (const [kind, nameOf] of Object.entries(parties)) {
    const names = [...new Set(sparkov.map(nameOf))];
    const flagged = names.filter((name) => list.screen(name).length > 0).length;
    reportTarget(
      `% of Sparkov ${kind} flagged (${flagged} of ${names.length})`,
      (100 * flagged) / names.length,
      { atMost: 2 },
    );
  }
}
