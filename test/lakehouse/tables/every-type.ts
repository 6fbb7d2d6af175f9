/** A column of each type: its SQL, and the same value as JSON. Each can also be a partition column. */
export const scalars = {
  text: ["'a/b=c d%20é\\'\"'", "a/b=c d%20é'\""],
  flag: ["true", true],
  tiny: ["CAST(-8 AS TINYINT)", -8],
  small: ["CAST(300 AS SMALLINT)", 300],
  whole: ["2147483647", 2147483647],
  big: ["9223372036854775807", "9223372036854775807"],
  single: ["CAST(1.5 AS FLOAT)", 1.5],
  real: ["1.25e-7", 1.25e-7],
  money: ["CAST('-0.05' AS DECIMAL(9, 2))", -0.05],
  huge: ["CAST('12345678901234567890.123456789' AS DECIMAL(38, 9))", "12345678901234567890.123456789"],
  day: ["DATE '1969-12-31'", "1969-12-31"],
  instant: ["TIMESTAMP '2024-03-10 02:30:00.123456'", "2024-03-10T02:30:00.123456Z"],
  wall: ["TIMESTAMP_NTZ '2024-03-10 02:30:00.123456'", "2024-03-10T02:30:00.123456"],
  bytes: ["X'6869'", "aGk="],
};

const everyType = {
  ...scalars,
  list: ["array(1, NULL)", [1, null]],
  lookup: ["map('k', 1.5D)", { k: 1.5 }],
  record: [
    "named_struct('at', TIMESTAMP '2024-01-01 00:00:00', 'tags', array('x'))",
    { at: "2024-01-01T00:00:00Z", tags: ["x"] },
  ],
};

const entries = Object.entries(everyType);

/** One row of values and one of nulls. */
export const EVERY_TYPE = `SELECT id, ${entries.map(([name, [sql]]) => `CASE WHEN id = 0 THEN ${sql} END AS ${name}`)} FROM range(2)`;

export const everyTypeRows = [
  { id: 0, ...Object.fromEntries(entries.map(([name, [, json]]) => [name, json])) },
  { id: 1, ...Object.fromEntries(entries.map(([name]) => [name, null])) },
];
