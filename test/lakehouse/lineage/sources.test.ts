import assert from "node:assert/strict";
import { openLakehouse } from "../../support/lakehouse.js";

describe("the sources of a query's columns", () => {
  let session, activity;
  before(async () => {
    ({ session, activity } = await openLakehouse());
    await session.write("SELECT 1 AS id, 'Ann' AS name, array('a@b.c') AS emails", "people", {
      tags: { name: "personal", emails: "pii" },
    });
    await session.write("SELECT 1 AS id, 5 AS amount", "orders");
    await session.query("CREATE TEMP VIEW named AS SELECT name AS who FROM people");
  });
  after(() => session.close());

  const short = ({ table, column }) => `${table.split(".")[2]}.${column}`;
  /** One text a column, which ends in `!` if the column is personal. */
  const trace = async (query) =>
    (await session.sources(query)).map(
      ({ sources, personal }) => sources.map(short).join(" ") + (personal ? "!" : ""),
    );

  for (const [query, ...expected] of [
    ["SELECT * EXCEPT (emails) FROM people", "people.id", "people.name!"],
    [
      "SELECT upper(p.name) n, o.amount * 2, 1 FROM people p JOIN orders o ON p.id = o.id",
      "people.name!",
      "orders.amount",
      "",
    ],
    [
      "SELECT * FROM orders JOIN people USING (id)",
      "orders.id people.id",
      "orders.amount",
      "people.name!",
      "people.emails!",
    ],
    ["SELECT * FROM (SELECT id, id AS ID, name FROM people) t", "people.id", "people.id", "people.name!"],
    ["WITH c(x) AS (SELECT name FROM people) SELECT y FROM (SELECT x FROM c) AS d(y)", "people.name!"],
    [
      "SELECT string(amount) AS v FROM orders UNION ALL (SELECT who FROM named)",
      "orders.amount people.name!",
    ],
    ["SELECT (SELECT max(name) FROM people WHERE id = o.id) AS m FROM orders o", "people.name!"],
    ["SELECT name AS a, a || '!' AS b FROM people", "people.name!", "people.name!"],
    ["SELECT id, email FROM people LATERAL VIEW explode(emails) e AS email", "people.id", "people.emails!"],
    ["SELECT explode(emails) FROM people", "people.emails!"],
    ["SELECT s.* FROM (SELECT struct(name) AS s FROM people)", "people.name!"],
    ["SELECT to_json(struct(*)) FROM named", "people.name!"],
    ["SELECT named FROM named", "people.name!"],
    ["SELECT v FROM (SELECT name FROM people) UNPIVOT (v FOR k IN (name))", "people.name!"],
    ["SELECT * FROM range(1) r, named", "", "people.name!"],
    [
      "SELECT * FROM range(1) r JOIN (SELECT name AS id FROM people) p ON true",
      "people.name!",
      "people.name!",
    ],
    ["SELECT name FROM people VERSION AS OF 0", "people.name!"],
    [
      "SELECT count(name), count(*), md5(max(name)), max(name) = 'Ann' FROM people",
      "people.name",
      "",
      "people.name",
      "people.name",
    ],
    [
      "SELECT CASE WHEN name = 'Ann' THEN id END, rank() OVER (ORDER BY name) FROM people",
      "people.name people.id",
      "people.name",
    ],
    ["SELECT CASE WHEN id = 1 THEN name END FROM people", "people.id people.name!"],
  ])
    it(`are found in ${query}`, async () => assert.deepEqual(await trace(query), expected));

  it("last through a stored copy", async () => {
    assert.deepEqual(await trace(`SELECT who FROM (${await session.materialize("TABLE named")}) AS copy`), [
      "people.name!",
    ]);
  });

  it("are reported by INSERT and MERGE under the table's own names", async () => {
    await session.query(`CREATE TABLE totals (k INT, total INT); INSERT INTO totals SELECT id, amount FROM orders;
      MERGE INTO totals t USING orders o ON k = id WHEN MATCHED THEN UPDATE SET total = o.amount + 1`);
    const lineage = activity
      .filter(({ kind }) => kind === "table_written")
      .slice(-2)
      .map(({ columns }) =>
        Object.entries(columns).map(([name, sources]) => `${name} < ${sources.map(short)}`),
      );
    assert.deepEqual(lineage, [["k < orders.id", "total < orders.amount"], ["total < orders.amount"]]);
  });
});
