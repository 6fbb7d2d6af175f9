// The first page of a table, with its total row count, in a kernel that is already running.
import assert from "node:assert/strict";
import { startKernel } from "../../kernels/client/kernel.ts";
import { TABLE_MIME } from "../../kernels/protocol.ts";
import { makeFolder } from "../support/folders.ts";
import { measure, reportTarget } from "./measure.ts";
import { REPO, timeBundle } from "./process.ts";

export default async function ({ runs = 21, sizes = [100_000, 10_000_000] }) {
  const warehouse = makeFolder();
  for (const rows of sizes) {
    const create = `CREATE TABLE t${rows} AS
      SELECT id, concat('account_', id % 50000) AS account, id % 99991 / 100 AS amount, id % 7 = 0 AS flagged,
        timestamp_seconds(1704067200 + id * 3) AS time, md5(CAST(id AS STRING)) AS reference
      FROM range(${rows})`;
    await timeBundle(["sql", create, "--warehouse", warehouse]);
  }
  const kernel = await startKernel({ command: [process.execPath, `${REPO}dist/kernel.js`] });
  try {
    await kernel.request("open", { warehouse, parameters: {} });
    await kernel.execute("display(sql`SELECT 1`)");
    const contenders = sizes.map((rows) => [`${rows} rows`, () => showFirstPage(kernel, rows)]);
    const times = Object.values(await measure("display(table(…))", Object.fromEntries(contenders), { runs }));
    reportTarget("times the small table's time", times.at(-1).seconds / times[0].seconds, { atMost: 2 });
  } finally {
    await kernel.shutdown();
  }
}

async function showFirstPage(kernel, rows) {
  let preview;
  await kernel.execute(`display(table("t${rows}"))`, {
    onOutput: ({ output }) => (preview = output?.data?.[TABLE_MIME]),
  });
  assert.deepEqual([preview.totalRows, preview.rows.length], [rows, 100]);
}
