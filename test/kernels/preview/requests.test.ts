import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { csvParseRows } from "d3-dsv";
import { startKernel } from "../../../kernels/client/kernel.js";
import { kernelCommand } from "../../../kernels/package.js";
import { TABLE_MIME, VEGA_LITE_MIME } from "../../../kernels/protocol.js";
import { makeFolder } from "../../support/folders.js";

// The Spark suite runs this file too, with ASSAY_TEST_SPARK naming its server.
describe("A displayed result", () => {
  const folder = makeFolder();
  let kernel, numbers;

  async function run(code, mime = TABLE_MIME) {
    let shown;
    const { failure } = await kernel.execute(code, {
      onOutput: ({ output }) => (shown = output?.data?.[mime] ?? shown),
    });
    assert.equal(failure, undefined);
    return shown;
  }

  const show = (query) => run(`%sql\n${query}`);
  const call = (method, { resultId }, params) => kernel.request(method, { resultId, view: {}, ...params });
  const page = (result, view, offset = 0) => call("page", result, { view, offset, limit: 100 });
  const chart = (result, choice, view = {}) =>
    call("chart", result, { view, choice: { aggregate: "sum", timeUnit: "day", ...choice } });
  const countOf = async (result, column, operator, value = "") =>
    (await page(result, { filters: [{ column, operator, value }] })).totalRows;

  before(async () => {
    kernel = await startKernel({ command: kernelCommand() });
    await kernel.request("open", {
      warehouse: join(folder, "warehouse"),
      engine: process.env.ASSAY_TEST_SPARK,
      parameters: {},
    });
    numbers = await show(`
      SELECT id, concat('team ', id % 4) AS team, CASE WHEN id % 10 > 0 THEN CAST(id AS DOUBLE) / 2 END AS half,
        date_add(DATE '2024-01-01', CAST(id % 60 AS INT)) AS day, id < 150 AS early
      FROM range(6000)`);
  });
  after(() => kernel.shutdown());

  it("is sent as one page, and sorts as a whole with nulls last", async () => {
    assert.deepEqual([numbers.rows.length, numbers.totalRows], [100, 6000]);
    const view = { sort: { column: 2, descending: true } };
    assert.deepEqual((await page(numbers, view)).rows[0], [
      "5999",
      "team 3",
      "2999.5",
      "2024-02-29",
      "false",
    ]);
    assert.equal((await page(numbers, view, 5900)).rows[99][2], null);
  });

  it("puts every row on exactly one page, though the order has ties or the query is random", async () => {
    const random = await show("SELECT id, id % 2 AS parity FROM range(450) ORDER BY rand()");
    for (const view of [{}, { sort: { column: 1, descending: false } }]) {
      const pages = await Promise.all([0, 100, 200, 300, 400].map((offset) => page(random, view, offset)));
      assert.equal(new Set(pages.flatMap(({ rows }) => rows.map(([id]) => id))).size, 450);
    }
  });

  it("filters by each column's own type", async () => {
    assert.equal(await countOf(numbers, 0, "<", "1e3"), 1000);
    assert.equal(await countOf(numbers, 1, "contains", "M 3"), 1500);
    assert.equal(await countOf(numbers, 2, "is null"), 600);
    assert.equal(await countOf(numbers, 2, "!=", "0.5"), 5999);
    assert.equal(await countOf(numbers, 3, ">=", "2024-02-01"), 2900);
    assert.equal(await countOf(numbers, 4, "=", "TRUE"), 150);
    assert.equal((await page(numbers, { search: "2024-02-29" })).totalRows, 100);
    await assert.rejects(countOf(numbers, 0, "=", "1 OR true"), /id takes a value such as 12.5/);
  });

  it("takes a filter's text and a column's name as text", async () => {
    const odd = await show("SELECT 'it\\'s 100%' AS `a``b.c`, 1 AS n, 2 AS n UNION ALL SELECT 'other', 3, 0");
    assert.equal(await countOf(odd, 0, "contains", "'s 100%"), 1);
    assert.equal(await countOf(odd, 0, "contains", "_"), 0);
    assert.equal(await countOf(odd, 0, "=", "x' OR 'a' = 'a"), 0);
    assert.deepEqual((await page(odd, { sort: { column: 2, descending: false } })).rows[0], [
      "other",
      "3",
      "0",
    ]);
  });

  it("profiles a column as a histogram or its top values", async () => {
    const { histogram } = await call("profile", numbers, { column: 0 });
    assert.deepEqual(histogram, { min: "0", max: "5999", counts: Array(16).fill(6000 / 16) });
    assert.equal((await call("profile", numbers, { column: 2 })).nulls, 600);
    assert.equal((await call("profile", numbers, { column: 3 })).histogram.max, "2024-02-29");
    const { top } = await call("profile", numbers, { column: 4 });
    assert.deepEqual(top, {
      distinct: 2,
      values: [
        { value: "false", count: 5850 },
        { value: "true", count: 150 },
      ],
    });
  });

  it("sorts and profiles nested values, infinities and empty results", async () => {
    const odd =
      await show(`SELECT map('a', id) AS m, array(id) AS a, named_struct('x', id) AS s, CAST(NULL AS INT) AS nothing,
      CAST(CASE id WHEN 0 THEN 'NaN' WHEN 1 THEN 'Infinity' ELSE CAST(id AS STRING) END AS DOUBLE) AS d FROM range(4)`);
    for (const column of odd.columns.keys()) {
      assert.equal((await page(odd, { sort: { column, descending: true } })).rows.length, 4);
      assert.equal((await call("profile", odd, { column, view: { search: "no such text" } })).rows, 0);
    }
    const { min, max } = (await call("profile", odd, { column: 4 })).histogram;
    assert.deepEqual([min, max], ["2", "3"]);
  });

  it("aggregates a chart over every row that passes the filters", async () => {
    const { spec } = await chart(
      numbers,
      { kind: "bar", x: 1, y: 0 },
      { filters: [{ column: 0, operator: "<", value: "8" }] },
    );
    assert.deepEqual(
      spec.data.values,
      [3, 2, 1, 0].map((team) => ({ team: `team ${team}`, sum_id: team + team + 4 })),
    );
    assert.equal(spec.title, undefined);
    const months = await chart(numbers, { kind: "line", x: 3, timeUnit: "month" });
    assert.deepEqual(
      months.spec.data.values.map(({ row_count }) => row_count),
      [3100, 2900],
    );
    const bins = await chart(numbers, { kind: "histogram", x: 2 });
    assert.equal(
      bins.spec.data.values.reduce((sum, { row_count }) => sum + row_count, 0),
      5400,
    );
  });

  it("says when a chart leaves rows out", async () => {
    const { spec } = await chart(numbers, { kind: "scatter", x: 0, y: 2 });
    assert.deepEqual([spec.title, spec.data.values.length], ["A random sample of 5,000 of 5,400 rows", 5000]);
  });

  it("gives a chart as code that draws the same rows", async () => {
    const awkward = await show("SELECT concat('$', '{x} \\\\ `') AS `order`, 2 AS `a b`");
    for (const [result, choice] of [
      [numbers, { kind: "bar", x: 1, y: 2, color: 4 }],
      [awkward, { kind: "bar", x: 0, y: 1 }],
    ]) {
      const { spec, code } = await chart(result, choice);
      assert.deepEqual((await run(code, VEGA_LITE_MIME)).data.values, spec.data.values);
    }
  });

  it("builds a chart's code on the displayed frame, so that it outlives the kernel's copies", async () => {
    const result = await run("const pets = createDataFrame([{ kind: 'cat' }]); pets");
    const choice = { kind: "bar", x: 0, aggregate: "sum", timeUnit: "day" };
    const { code } = await call("chart", result, { choice, frame: "pets" });
    const drawn = await run(`const pets = createDataFrame([{ kind: "dog" }]);\n${code}`, VEGA_LITE_MIME);
    assert.deepEqual(drawn.data.values, [{ kind: "dog", row_count: 1 }]);
  });

  it("exports every row of the view, with formulas inert and numbers intact", async () => {
    const path = join(folder, "out.csv");
    const result = await show(
      `SELECT -id AS n, CASE id WHEN 1 THEN '=1+1' WHEN 2 THEN '-2,"x"' ELSE '@a' END AS \`+text\` FROM range(5000)`,
    );
    assert.equal(
      await call("exportCsv", result, { path, view: { sort: { column: 0, descending: true } } }),
      5000,
    );
    const rows = csvParseRows(readFileSync(path, "utf8").slice(1));
    assert.deepEqual(
      [rows.length, ...rows.slice(0, 4)],
      [5001, ["n", "'+text"], ["0", "'@a"], ["-1", "'=1+1"], ["-2", `'-2,"x"`]],
    );
  });

  it("gives no personal data away by any call until it is revealed", async () => {
    await run(
      "await sql`SELECT concat('person', id, '@example.com') AS email FROM range(300)`.saveAsTable('people', { tags: { email: ['personal'] } })",
    );
    const people = await show("SELECT email FROM people");
    const path = join(folder, "people.csv");
    await call("exportCsv", people, { path });
    const answers = [
      people,
      await page(people, {}, 200),
      await call("profile", people, { column: 0 }),
      await chart(people, { kind: "bar", x: 0 }),
    ];
    assert.doesNotMatch(JSON.stringify(answers) + readFileSync(path, "utf8"), /person\d/);
    assert.equal(await countOf(people, 0, "contains", "person7@"), 0);
    assert.equal(await countOf(await call("reveal", people), 0, "contains", "person7@"), 1);
  });

  it("refuses a page of a result that it does not hold", async () => {
    assert.equal(await call("hasResult", { resultId: "gone" }), false);
    await assert.rejects(page({ resultId: "gone" }, {}), /Run the cell again/);
  });
});
