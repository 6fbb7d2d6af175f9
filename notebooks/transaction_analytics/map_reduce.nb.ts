// Databricks notebook source
// MAGIC %md
// MAGIC # Lesson: map and reduce, and what SQL does with them
// MAGIC
// MAGIC Each of the six summaries is two steps. **Map** turns one payment into a key and some numbers. **Reduce** adds up
// MAGIC the numbers that share a key. Neither step needs more than one payment at a time, which is why the work can be
// MAGIC spread over batches, cores or machines.
// MAGIC
// MAGIC Here each summary is written both ways, run on every row, checked and timed.
// MAGIC
// MAGIC **Reads** `prepared_transactions`. **Writes** nothing.

// COMMAND ----------

// MAGIC %run ./parameters

// COMMAND ----------

// DBTITLE 1,A payment, with its amount in whole cents so that sums are exact
interface Payment {
  customer: string;
  merchant: string;
  country: string;
  citySize: string;
  currency: string;
  channel: string;
  device: string;
  cents: number;
  risky: number;
  fraud: number;
}

await sql`
  SELECT coalesce(customer_id, '') AS customer, merchant, country, city_size AS citySize, currency, channel, device,
    CAST(amount * 100 AS DOUBLE) AS cents, coalesce(high_risk_merchant, 0) AS risky, is_fraud AS fraud
  FROM prepared_transactions
`.createOrReplaceTempView("payments");

// COMMAND ----------

// DBTITLE 1,Map: the key is SQL's GROUP BY, the numbers are its sums, and giving nothing is its WHERE
type Pair = [key: (string | number)[], numbers: number[]];

interface Question {
  map: (payment: Payment) => Pair | undefined;
  query: DataFrame;
  /** Keeps only this many keys, those with the most. */
  top?: number;
}

const questions: Record<string, Question> = {
  "fraud against genuine": {
    map: (p) => [[p.fraud], [1]],
    query: sql`SELECT fraud, count(*) FROM payments GROUP BY fraud`,
  },
  "by merchant": {
    map: (p) => [[p.merchant], [1, p.fraud, p.risky]],
    query: sql`SELECT merchant, count(*), sum(fraud), sum(risky) FROM payments GROUP BY merchant`,
  },
  "by country, city size and currency": {
    map: (p) => [
      [p.country, p.citySize, p.currency],
      [1, p.fraud, p.cents],
    ],
    query: sql`SELECT country, citySize, currency, count(*), sum(fraud), sum(cents) FROM payments GROUP BY 1, 2, 3`,
  },
  "fraud amount by country": {
    map: (p) =>
      p.fraud
        ? [
            [p.country, p.currency],
            [1, p.cents],
          ]
        : undefined,
    query: sql`SELECT country, currency, count(*), sum(cents) FROM payments WHERE fraud = 1 GROUP BY 1, 2`,
  },
  "by channel and device": {
    map: (p) => [
      [p.channel, p.device],
      [1, p.fraud],
    ],
    query: sql`SELECT channel, device, count(*), sum(fraud) FROM payments GROUP BY channel, device`,
  },
  "ten customers with most fraud": {
    map: (p) => (p.fraud ? [[p.customer], [1]] : undefined),
    query: sql`SELECT customer, count(*) FROM payments WHERE fraud = 1 GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT 10`,
    top: 10,
  },
};

// COMMAND ----------

// DBTITLE 1,Reduce: one function serves all six
function reduce(totals: Map<string, Pair>, [key, numbers]: Pair): void {
  const id = key.join("\0");
  const total = totals.get(id);
  if (total) total[1] = total[1].map((sum, i) => sum + (numbers[i] ?? 0));
  else totals.set(id, [key, numbers]);
}

function finish(totals: Map<string, Pair>, top = Infinity): unknown[][] {
  const count = ([, [first = 0]]: Pair) => first;
  const ranked = [...totals].sort(([a, x], [b, y]) => count(y) - count(x) || (a < b ? -1 : 1));
  return ranked.slice(0, top).map(([, pair]) => pair.flat());
}

// COMMAND ----------

// DBTITLE 1,Stream every payment through the maps and reduces, a batch at a time
const runs = Object.entries(questions).map(([name, question]) => ({
  name,
  ...question,
  totals: new Map<string, Pair>(),
  milliseconds: 0,
}));

const started = performance.now();
for await (const { rows } of table("payments").batches()) {
  const batch = rows.map(
    ([customer, merchant, country, citySize, currency, channel, device, cents, risky, fraud]) =>
      ({ customer, merchant, country, citySize, currency, channel, device, cents, risky, fraud }) as Payment,
  );
  for (const run of runs) {
    const start = performance.now();
    for (const pair of batch.map(run.map)) if (pair) reduce(run.totals, pair);
    run.milliseconds += performance.now() - start;
  }
}
const fetching = runs.reduce((rest, run) => rest - run.milliseconds, performance.now() - started);

// COMMAND ----------

// DBTITLE 1,Ask the engine the same, and insist on the same answers
import assert from "node:assert/strict";

const comparable = (rows: unknown[][]) => rows.map((row) => JSON.stringify(row)).sort();
const timings = [];
for (const { name, query, top, totals, milliseconds } of runs) {
  const start = performance.now();
  const answer = (await query.collect()).map((row) => Object.values(row));
  const sql_ms = Math.round(performance.now() - start);

  assert.deepEqual(
    comparable(finish(totals, top)),
    comparable(answer),
    `The two answers to "${name}" differ.`,
  );
  timings.push({ summary: name, rows: answer.length, map_reduce_ms: Math.round(milliseconds), sql_ms });
}

// COMMAND ----------

// MAGIC %md
// MAGIC They agree. SQL's times include reading the table, while map and reduce pay for that once, in the last row. On a
// MAGIC small sample both are quick. On millions of rows the engine wins by far: it runs these same two steps, but on
// MAGIC columns, on every core, and without making an object of each payment.

// COMMAND ----------

// DBTITLE 1,What each way cost
display([
  ...timings,
  { summary: "(bringing the rows into TypeScript)", map_reduce_ms: Math.round(fetching) },
]);
