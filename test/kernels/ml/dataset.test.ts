import assert from "node:assert/strict";
import { sql, table } from "../../../index.js";
import { splitDataset } from "../../../kernels/ml/index.js";
import { splitExamples } from "../../../ml/split.js";
import { simulate } from "../../ml/simulate.js";
import { FEATURES, openNotebook } from "./notebook.js";

describe("splitDataset", () => {
  const roles = { label: "is_fraud", features: FEATURES };
  let notebook;
  before(async () => (notebook = await openNotebook(5000)));
  after(() => notebook.host.close());

  it("brings every value out of the engine, in whatever order the rows come", async () => {
    const dataset = await splitDataset(sql`SELECT * FROM payments ORDER BY noise`, { ...roles, seed: 7 });
    assert.deepEqual(dataset.splits, splitExamples(simulate(5000), { seed: 7 }));
    assert.deepEqual(
      dataset.summary().map(({ rows }) => rows),
      [3000, 1000, 1000],
    );
  });

  it("takes booleans, decimals, nulls, odd names and odd text", async () => {
    const frame = sql`
      SELECT CAST(is_fraud AS INT) AS \`the label\`, hour > 11 AS \`is it late?\`, CAST(2.5 AS DECIMAL(9, 2)) AS level,
        CASE hour % 3 WHEN 0 THEN 'it\'s' WHEN 1 THEN '' END AS code, CAST(NULL AS STRING) AS nothing
      FROM payments`;
    const dataset = await splitDataset(frame, {
      label: "the label",
      features: ["is it late?", "LEVEL", "code", "nothing"],
    });
    const distinct = dataset.splits.train.columns.map(({ values, levels }) =>
      [...new Set(values)].sort().map((value) => (levels ? levels[value] : value)),
    );
    assert.deepEqual(distinct, [[0, 1], [2.5], ["", "it's", undefined], [undefined]]);
  });

  it("splits by a timestamp", async () => {
    const frame = sql`SELECT *, timestamp_seconds(1700000000 + id) AS at FROM payments`;
    const { splits } = await splitDataset(frame, {
      label: "is_fraud",
      features: ["id"],
      split: "time",
      time: "at",
    });
    assert.deepEqual(
      Object.values(splits).map(({ columns }) => Math.min(...columns[0].values)),
      [0, 3000, 4000],
    );
  });

  it("records the version of each table that it read", async () => {
    const both = sql`SELECT * FROM ${table("payments", { version: 0 })} UNION ALL SELECT * FROM payments`;
    assert.deepEqual((await splitDataset(both, roles)).origin.trained_on, [
      { table: "main.default.payments", version: 0 },
      { table: "main.default.payments", version: 1 },
    ]);
  });

  it("warns of a feature that gives the label away", async () => {
    notebook.warnings();
    await splitDataset(sql`SELECT *, is_fraud AS refunded FROM payments`, {
      ...roles,
      features: [...FEATURES, "refunded"],
    });
    assert.deepEqual(
      notebook.warnings().map((message) => message.split(":")[0]),
      ['The feature "refunded" may give the label away'],
    );
  });

  it("warns that a model would store the values of a personal column", async () => {
    await notebook.frame.saveAsTable("tagged", { tags: { shop: "personal", age: "personal" } });
    notebook.warnings();
    await splitDataset(table("tagged"), roles);
    assert.match(notebook.warnings().join(), /^The feature "shop" is personal data[^"]*$/);
  });

  const mistakes = {
    "no rows": ["* FROM payments WHERE false", {}, /no rows to learn from/],
    "one class": ["* FROM payments WHERE NOT is_fraud", {}, /are of one class: none is positive/],
    "a tiny table": ["* FROM payments LIMIT 6", {}, /Too few rows/],
    "a null label": [
      "*, nullif(is_fraud, id = 3) AS y FROM payments",
      { label: "y" },
      /"y" is null in [\d,]+ rows/,
    ],
    "a label of many values": ["* FROM payments", { label: "id" }, /"id" must be 0 or 1, and is 2 in 1 row/],
    "a label of text": ["*, shop AS y FROM payments", { label: "y" }, /"y" is of type string/],
    "a slip in a name": [
      "* FROM payments",
      { features: ["amout"] },
      /no column "amout"\. Did you mean "amount"/,
    ],
    "the label as a feature": ["* FROM payments", { features: ["IS_FRAUD"] }, /is the label/],
    "an id as a feature": [
      "*, concat('tx', id) AS ref FROM payments",
      { features: ["ref"] },
      /"ref" has 5,000 different texts.*identifier/,
    ],
    "a date as a feature": [
      "*, DATE '2024-01-01' AS day FROM payments",
      { features: ["day"] },
      /"day" is of type date/,
    ],
    "a time split with no time": ["* FROM payments", { split: "time" }, /needs `time`/],
    "an unknown option": ["* FROM payments", { stratify: true }, /splitDataset.*"stratify"/],
  };
  for (const [what, [select, options, message]] of Object.entries(mistakes)) {
    it(`says what is wrong with ${what}`, () =>
      assert.rejects(splitDataset(sql`SELECT ${sql.raw(select)}`, { ...roles, ...options }), message));
  }
});
