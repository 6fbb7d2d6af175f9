// The whole job, beside its own SQL in one bare DuckDB script. The script is recorded from a run of the job, so
// the two cannot drift apart.
import assert from "node:assert/strict";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { makeFolder } from "../support/folders.ts";
import { measure, reportTarget } from "./measure.ts";
import { REPO, timeProcess } from "./process.ts";
import { countDisagreements, folderOf, sized, timeJob } from "./telecom-job.ts";

export default async function ({ runs = 3, sizes = [100_000, 1_000_000] }) {
  let previous;
  for (const rows of sizes) {
    const [ours, bare] = [makeFolder(), makeFolder()];
    const statements = await record(bare, rows);
    const script = join(makeFolder({ "script.json": JSON.stringify(statements) }), "script.json");
    const { Assay, DuckDB } = await measure(
      `fraud_data_pipeline at ${rows} transactions`,
      { Assay: () => timeJob(ours, sized(rows)), DuckDB: () => replay(statements, script) },
      { runs },
    );
    const theirs = `parquet.\`${join(folderOf(bare, "tables", "transaction_risk_engine"), "*.parquet")}\``;
    assert.equal(await countDisagreements(ours, theirs), 0);
    reportTarget("times the script's time", Assay.seconds / DuckDB.seconds, {
      atMost: rows < 1e6 ? 1.3 : 1.1,
    });
    reportTarget("GiB in its largest process", Assay.peakBytes / 2 ** 30, { atMost: 2 });
    if (previous) {
      reportTarget(`times the time at ${previous.rows}`, Assay.seconds / previous.seconds, {
        atMost: rows / previous.rows,
      });
    }
    previous = { rows, seconds: Assay.seconds };
    for (const folder of [ours, bare]) rmSync(folder, { recursive: true });
  }
}

async function record(warehouse, rows) {
  const log = join(makeFolder(), "statements.ndjson");
  writeFileSync(log, "");
  const env = {
    ASSAY_RECORD: log,
    NODE_OPTIONS: `--require ${JSON.stringify(join(REPO, "test/bench/peers/record.cjs"))}`,
  };
  await timeJob(warehouse, [...sized(rows), "--parallel", "1"], { env });
  const lines = readFileSync(log, "utf8").trim().split("\n");
  return lines.map((line) => JSON.parse(line).replace(/^CREATE MACRO/, "CREATE OR REPLACE MACRO"));
}

/** Whatever the statements write is removed first, so a table that agrees was made by the script. */
function replay(statements, script) {
  for (const statement of statements) {
    const path = /^COPY .*\) TO '((?:[^']|'')*)' \(/s.exec(statement)?.[1].replaceAll("''", "'");
    if (path === undefined) continue;
    rmSync(path, { recursive: true, force: true });
    mkdirSync(dirname(path), { recursive: true });
  }
  return timeProcess(process.execPath, [join(REPO, "test/bench/peers/bare.cjs"), script]);
}
