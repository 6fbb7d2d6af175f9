import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { bundle, REPO } from "../../support/cli.ts";
import { makeFolder } from "../../support/folders.ts";
import { openLakehouse } from "../../support/lakehouse.ts";

/** A warehouse of its own, with the shipped jobs to run on it. */
export function openWarehouse() {
  const folder = join(makeFolder(), "warehouse");
  const attempt = (job, parameters = {}, ...flags) => {
    const params = Object.entries(parameters).flatMap(([name, value]) => ["--params", `${name}=${value}`]);
    return bundle(["run", job, "--warehouse", folder, ...params, ...flags], { cwd: REPO });
  };
  return {
    folder,
    attempt,
    async run(...args) {
      const result = await attempt(...args);
      assert.equal(result.code, 0, result.stderr);
      return result;
    },
    async select(sql) {
      const { session, objects } = await openLakehouse({ warehouse: folder });
      session.use({ catalog: "telecommunications", schema: "fraud_data" });
      return objects(sql).finally(() => session.close());
    },
  };
}

/** Runs the job on first call. Each call gives a copy of its warehouse, to do with as it likes. */
export function runOnce(parameters) {
  const original = openWarehouse();
  let running;
  return async () => {
    const result = await (running ??= original.run("fraud_data_pipeline", parameters));
    const copy = openWarehouse();
    cpSync(original.folder, copy.folder, { recursive: true });
    return { ...copy, result };
  };
}

export const small = { devices: 200, transactions: 2000, start_date: "2025-03-01", end_date: "2025-03-10" };
export const scoreSmall = runOnce(small);

export function toNdjson(records) {
  return records
    .map((record) => `${typeof record === "string" ? record : JSON.stringify(record)}\n`)
    .join("");
}
