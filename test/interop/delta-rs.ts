import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { quoteIdentifier } from "../../lakehouse/sql/quote.js";

const PEER = fileURLToPath(new URL("delta_rs.py", import.meta.url));

/** Each request is `{path, version?, where?}` to read a table, or `{path, code}` to change it and then read it. */
export function askDeltaRs(requests) {
  const options = { input: JSON.stringify(requests), encoding: "utf8", maxBuffer: 2 ** 30 };
  return JSON.parse(execFileSync(process.env.ASSAY_TEST_PYTHON, [PEER], options));
}

function serialize(row) {
  return JSON.stringify(row, (_, value) => {
    if (value instanceof Uint8Array) return Buffer.from(value).toString("base64");
    return typeof value === "bigint" ? String(value) : value;
  });
}

/** Checks that Assay gives, for the same request, the columns and rows that delta-rs gave. */
export async function assertSameRows(session, { path, version = undefined, where = "true" }, theirs) {
  const asOf = version === undefined ? "" : `VERSION AS OF ${version}`;
  const ours = await session.query(`SELECT * FROM delta.${quoteIdentifier(path)} ${asOf} WHERE ${where}`);
  const place = `${path} ${asOf} WHERE ${where}`;
  assert.deepEqual(
    ours.columns.map(({ name }) => name),
    theirs.names,
    place,
  );
  assert.deepEqual(ours.rows.map(serialize).sort(), theirs.rows.map(serialize).sort(), place);
}

export async function assertBothRead(session, requests) {
  for (const [i, theirs] of askDeltaRs(requests).entries())
    await assertSameRows(session, requests[i], theirs);
}
