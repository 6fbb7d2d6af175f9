import assert from "node:assert/strict";
import { openLakehouse } from "../support/lakehouse.js";

describe("DuckDB's planner", () => {
  it("is told how many rows a table has, which decides the sides of a join", async () => {
    const { session, rows } = await openLakehouse();
    await session.write("SELECT id FROM range(700)", "t");
    await session.write("SELECT id FROM range(21)", "t", { mode: "append" });
    assert.match((await rows("EXPLAIN SELECT id FROM t")).join("\n"), /READ_PARQUET[^]*~721 rows/);
  });
});
