import assert from "node:assert/strict";
import { join } from "node:path";
import { bundle, query, REPO } from "../../support/cli.ts";
import { makeFolder } from "../../support/folders.ts";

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
    select: (sql) => query(folder, `USE telecommunications.fraud_data; ${sql}`),
  };
}

export function toNdjson(records) {
  return records
    .map((record) => `${typeof record === "string" ? record : JSON.stringify(record)}\n`)
    .join("");
}
