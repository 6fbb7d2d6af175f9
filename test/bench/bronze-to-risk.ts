// From the same raw files to `transaction_risk_engine`, beside a peer that writes the same seven tables.
import assert from "node:assert/strict";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { parseRules } from "../../notebooks/telecom/rules/parse.ts";
import { mitigations } from "../../notebooks/telecom/rules/rule.ts";
import { makeFolder } from "../support/folders.ts";
import { measure, reportTarget } from "./measure.ts";
import { REPO } from "./process.ts";
import { countDisagreements, folderOf, select, sized, timeJob } from "./telecom-job.ts";

const TASKS = [
  "Bronze_Device_SDK",
  "Bronze_Transactions",
  "Silver_Device_SDK",
  "Silver_Transactions",
  "Gold_Device_SDK",
  "Gold_Transactions",
  "Risk_Engine",
];

/** The peer has a `name`, `run(settings, folder)`, `resultIn(folder)` to name its last table, and `atLeast(rows)`. */
export async function compareBronzeToRisk(peer, { runs, sizes }) {
  for (const rows of sizes) {
    const [raw, ours, theirs] = [makeFolder(), makeFolder(), makeFolder()];
    await timeJob(raw, [...sized(rows), "--only", "+Raw_Device_SDK,Raw_App_Transactions"]);
    const files = {
      raw_devices: folderOf(raw, "volumes", "raw_device_sdk"),
      raw_transactions: folderOf(raw, "volumes", "raw_app_transactions"),
    };
    const params = Object.entries(files).flatMap(([name, path]) => ["--params", `${name}=${path}`]);
    const runAssay = () => timeJob(ours, [...params, "--only", TASKS.join(",")]);
    await runAssay();
    const settings = { ...files, ...(await findColumns(ours)), rules: rulesAsSql(), mitigations };
    const runPeer = () => {
      rmSync(join(theirs, "out"), { recursive: true, force: true });
      return peer.run(settings, join(theirs, "out"));
    };
    // A peer's first run fetches jars, or parses its project.
    if (rows === sizes[0]) await runPeer();

    const times = await measure(
      `bronze to risk at ${rows} transactions`,
      { Assay: runAssay, [peer.name]: runPeer },
      { runs },
    );
    assert.equal(await countDisagreements(ours, await peer.resultIn(join(theirs, "out"))), 0);
    reportTarget("times faster", times[peer.name].seconds / times.Assay.seconds, {
      atLeast: peer.atLeast(rows),
    });
    for (const folder of [raw, ours, theirs]) rmSync(folder, { recursive: true });
  }
}

/** The peers take their lists of columns from Assay's tables, so that all do the same amount of work. */
async function findColumns(warehouse) {
  const typesOf = async (table) => {
    const columns = await select(warehouse, `DESCRIBE ${table}`);
    return Object.fromEntries(columns.map(({ col_name, data_type }) => [col_name, data_type]));
  };
  const fieldsOf = async (feed) => {
    const [{ report }] = await select(
      warehouse,
      `SELECT report FROM bronze_${feed} WHERE report NOT LIKE '%null%' LIMIT 1`,
    );
    const types = Object.entries(await typesOf(`silver_${feed}`));
    return Object.fromEntries(
      types.filter(([name]) => name in JSON.parse(report) && !/^transaction_id$|_timestamp$/.test(name)),
    );
  };
  return {
    device_fields: await fieldsOf("device_sdk"),
    transaction_fields: await fieldsOf("app_transactions"),
    gold_device_columns: Object.keys(await typesOf("gold_device_sdk")),
    gold_transaction_columns: Object.keys(await typesOf("gold_app_transactions")),
  };
}

function rulesAsSql() {
  const rules = parseRules(readFileSync(join(REPO, "notebooks/telecom/rules.yml"), "utf8"), "rules.yml");
  return rules.map(({ id, reason, rootCause = null, kind, sql, points, maxPoints = 1e6 }) => ({
    id,
    reason,
    cause: rootCause,
    sql:
      kind === "when"
        ? `CASE WHEN ${sql} THEN ${points} ELSE 0 END`
        : `least(round(coalesce(${sql}, 0), 6), ${maxPoints})`,
  }));
}
