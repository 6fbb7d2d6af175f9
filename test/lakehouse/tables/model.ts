// Random operations on a table, each with its SQL and with its effect on a plain list of rows.
import assert from "node:assert/strict";
import fc from "fast-check";

const literal = (value) => (typeof value === "string" ? `'${value.replaceAll("'", "\\'")}'` : String(value));
const id = fc.integer({ min: 0, max: 12 });
const part = fc.constantFrom("a", "b/c d", "it's=%41", null);
const row = fc.tuple(id, part, fc.option(fc.integer({ min: -5, max: 5 })));
const rows = fc.array(row, { minLength: 1, maxLength: 5 });
const select = (list) =>
  `SELECT id, CAST(part AS STRING) AS part, CAST(n AS INT) AS n FROM VALUES ${list.map((each) => `(${each.map(literal)})`)} AS v(id, part, n)`;

const condition = fc.oneof(
  id.map((x) => ({ sql: `id < ${x}`, holds: ([id]) => id < x })),
  fc.tuple(id, id).map(([a, b]) => ({
    sql: `id BETWEEN ${a} AND ${b} OR n IS NULL`,
    holds: ([id, , n]) => (id >= a && id <= b) || n === null,
  })),
  part.map((x) => ({
    sql: x === null ? "part IS NULL" : `part = ${literal(x)}`,
    holds: ([, part]) => part === x,
  })),
  fc.constant({
    sql: "n > 0 AND part IN ('a', 'b/c d')",
    holds: ([, part, n]) => n > 0 && ["a", "b/c d"].includes(part),
  }),
  fc.constant({ sql: "NOT n >= 0", holds: ([, , n]) => n !== null && n < 0 }),
);

const merge = (source) => ({
  sql: `MERGE INTO t USING (${select(source)}) s ON t.id = s.id
    WHEN MATCHED AND s.n < 0 THEN DELETE WHEN MATCHED THEN UPDATE SET *
    WHEN NOT MATCHED AND s.n IS NOT NULL THEN INSERT * WHEN NOT MATCHED BY SOURCE AND t.n = 5 THEN UPDATE SET n = 0`,
  apply: (table) => [
    ...table.flatMap((old) => {
      const match = source.find(([id]) => id === old[0]);
      if (!match) return [old[2] === 5 ? [old[0], old[1], 0] : old];
      return match[2] < 0 ? [] : [match];
    }),
    ...source.filter(([id, , n]) => n !== null && !table.some((old) => old[0] === id)),
  ],
});

const operation = fc.oneof(
  {
    weight: 3,
    arbitrary: rows.map((list) => ({
      sql: `INSERT INTO t ${select(list)}`,
      apply: (table) => [...table, ...list],
    })),
  },
  rows.map((list) => ({ sql: `INSERT OVERWRITE t ${select(list)}`, apply: () => list })),
  fc.tuple(condition, rows).map(([{ sql, holds }, list]) => ({
    sql: `INSERT INTO t REPLACE WHERE ${sql} SELECT * FROM (${select(list)}) WHERE ${sql}`,
    apply: (table) => [...table.filter((each) => !holds(each)), ...list.filter(holds)],
  })),
  condition.map(({ sql, holds }) => ({
    sql: `DELETE FROM t WHERE ${sql}`,
    apply: (table) => table.filter((each) => !holds(each)),
  })),
  fc.tuple(condition, part).map(([{ sql, holds }, to]) => ({
    sql: `UPDATE t SET n = n + 1, part = ${literal(to)} WHERE ${sql}`,
    apply: (table) =>
      table.map((each) => (holds(each) ? [each[0], to, each[2] === null ? null : each[2] + 1] : each)),
  })),
  {
    weight: 2,
    arbitrary: fc.uniqueArray(row, { minLength: 1, maxLength: 5, selector: ([id]) => id }).map(merge),
  },
  fc
    .constantFrom("OPTIMIZE t", "OPTIMIZE t ZORDER BY (id, n)", "VACUUM t")
    .map((sql) => ({ sql, apply: (table) => table })),
  fc.nat().map((back) => ({ back })),
);

export const history = (maxLength) =>
  fc.record({
    isPartitioned: fc.boolean(),
    operations: fc.array(operation, { maxLength, size: "max" }),
    condition,
  });

const sorted = (list) => list.map((each) => JSON.stringify(each)).sort();

/** Plays a history, taking turns among the lakehouses, and holds every version of the table to the model. */
export async function checkHistory(lakehouses, { isPartitioned, operations, condition }) {
  const [{ session, rows }] = lakehouses;
  await session.query(
    `CREATE TABLE t (id INT, part STRING, n INT) ${isPartitioned ? "PARTITIONED BY (part)" : ""}`,
  );
  const versions = [[]];
  for (const [i, { back, ...step }] of operations.entries()) {
    const version = back % versions.length;
    const { sql, apply } =
      back === undefined
        ? step
        : { sql: `RESTORE t TO VERSION AS OF ${version}`, apply: () => versions[version] };
    const writer = lakehouses[(i + 1) % lakehouses.length];
    await writer.session.query(sql);
    const expected = apply(versions.at(-1));
    if ((await session.catalog.maybeVersion("t")) === versions.length) versions.push(expected);
    assert.deepEqual(sorted(await writer.rows("SELECT * FROM t")), sorted(expected), sql);
    assert.deepEqual(
      sorted(await rows(`SELECT * FROM t WHERE ${condition.sql}`)),
      sorted(expected.filter(condition.holds)),
      condition.sql,
    );
  }
  for (const [version, expected] of versions.entries())
    assert.deepEqual(
      sorted(await rows(`SELECT * FROM t VERSION AS OF ${version}`)),
      sorted(expected),
      `version ${version}`,
    );
  assert.equal((await session.catalog.describeTable("t")).rows, versions.at(-1).length);
}
