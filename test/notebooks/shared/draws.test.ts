import assert from "node:assert/strict";
import { sql } from "../../../index.ts";
import { currentHost } from "../../../kernels/api/current-host.ts";
import { toQuery } from "../../../kernels/api/dataframe.ts";
import { draws, MAX_KEY, numbers, paddedId } from "../../../notebooks/shared/draws.ts";
import { findNth } from "../../../notebooks/shared/nth.ts";
import { inSlices } from "../../../notebooks/shared/slices.ts";

const N = 200_000;
const n = sql.id("n");
const draw = draws(42, n);

/** Four standard errors, for a statistic whose standard deviation in one row is 1. */
const TOLERANCE = 4 / Math.sqrt(N);

describe("draws", () => {
  it("are unrelated across names, seeds and neighbouring keys", async () => {
    const others = [
      draw.uniform("b"),
      draws(43, n).uniform("a"),
      draws(42, sql.fragment`n + 1`).uniform("a"),
    ];
    for (const other of others) {
      const { chiSquared } = await sql`
        SELECT sum(pow(hits - ${N / 400}, 2) / ${N / 400}) AS chiSquared FROM (
          SELECT floor(a * 20), floor(b * 20), count(*) AS hits
          FROM (SELECT ${draw.uniform("a")} AS a, ${other} AS b FROM ${numbers(N, "n")}) GROUP BY 1, 2
        )`.first();
      assert.ok(Math.abs(chiSquared - 399) < 4 * Math.sqrt(2 * 399), `${chiSquared}`);
    }
  });

  it("have the ranges, odds and moments that they promise", async () => {
    const found = await sql`
      SELECT min(die) AS low, max(die) AS high, avg(IF(coin, 1, 0)) AS heads, avg(IF(way = 'card', 1, 0)) AS cards,
        avg(z) AS mean, stddev(z) AS deviation
      FROM (
        SELECT ${draw.integer("die", -2, 3)} AS die, ${draw.chance("coin", 0.3)} AS coin,
          ${draw.pick("way", { card: 3, cash: 1 })} AS way, ${draw.bell("z")} AS z
        FROM ${numbers(N, "n")}
      )`.first();
    for (const [name, value] of Object.entries({
      low: -2,
      high: 3,
      heads: 0.3,
      cards: 0.75,
      mean: 0,
      deviation: 1,
    })) {
      assert.ok(Math.abs(found[name] - value) < TOLERANCE, `${name} is ${found[name]}`);
    }
  });

  it("take the largest key, and ids outgrow their padding", async () => {
    const { u, id } =
      await sql`SELECT ${draw.uniform("a")} AS u, ${paddedId("d", n, 6)} AS id FROM (SELECT ${MAX_KEY} AS n)`.first();
    assert.ok(u >= 0 && u < 1);
    assert.equal(id, "d4000000000");
  });
});

describe("findNth", () => {
  it("finds every position while sorting only a few rows", async () => {
    const ids = sql`SELECT ${paddedId("t", n, 2)} AS id FROM ${numbers(12, "n")}`;
    for (let position = 1; position <= 12; position++) {
      assert.equal(
        await findNth(ids, { position, count: 12, sortable: 2 }),
        `t${String(position).padStart(2, "0")}`,
      );
    }
  });
});

describe("inSlices", () => {
  for (const { rows, rowsPerSlice, slices } of [
    { rows: 0, rowsPerSlice: 5, slices: 1 },
    { rows: 5, rowsPerSlice: 5, slices: 1 },
    { rows: 11, rowsPerSlice: 5, slices: 3 },
    { rows: 20_000, rowsPerSlice: 5, slices: 8 },
  ]) {
    it(`gives each of ${rows} rows once, in ${slices} slices`, async () => {
      const like = sql`SELECT n, IF(n = 1, '', concat("it's ", n)) AS id FROM ${numbers(rows, "n")}`;
      const joined = sql`SELECT a.* FROM ${like} AS a JOIN ${like} AS b USING (id)`;
      const sliced = await inSlices(joined, { key: "id", like, rowsPerSlice });
      assert.deepEqual(
        await sql`SELECT count(*) AS n, count(DISTINCT n) AS different FROM ${sliced}`.first(),
        {
          n: rows,
          different: rows,
        },
      );
      const query = await currentHost().withSession((session) => toQuery(sliced, session));
      assert.equal(query.split("UNION ALL").length, slices);
    });
  }
});
