// Databricks notebook source
// MAGIC %md
// MAGIC # Charts: when, where and how much
// MAGIC
// MAGIC The engine boils every payment down to a few rows, and only those are drawn. Nothing here is a sample.
// MAGIC
// MAGIC **Reads** `prepared_transactions`. **Writes** nothing.

// COMMAND ----------

// MAGIC %run ./parameters

// COMMAND ----------

// DBTITLE 1,Counts, with fraud set apart
const verdict = sql.fragment`CASE WHEN is_fraud = 1 THEN 'fraud' ELSE 'genuine' END AS verdict`;
const color = {
  field: "verdict",
  title: null,
  scale: { domain: ["genuine", "fraud"], range: ["#4c86d8", "#efa12b"] },
};

function showCounts(title: string, column: string, axis: object) {
  const counts = sql`
    SELECT ${sql.id(column)}, ${verdict}, count(*) AS payments
    FROM prepared_transactions GROUP BY ${sql.id(column)}, is_fraud ORDER BY 1, 2
  `;
  display.chart(counts, {
    title,
    width: 560,
    height: 200,
    mark: { type: "bar", tooltip: true },
    encoding: {
      x: { field: column, title: null, ...axis },
      y: { field: "payments", type: "quantitative" },
      order: { field: "verdict" },
      color,
    },
  });
}

// COMMAND ----------

// DBTITLE 1,When
showCounts("Payments by day", "date", { type: "temporal", timeUnit: "utcyearmonthdate" });
showCounts("Payments by hour (UTC)", "time_hour", { type: "ordinal", axis: { labelAngle: 0 } });

// COMMAND ----------

// DBTITLE 1,Where and how
const tallestFirst = { type: "nominal", sort: "-y", axis: { labelAngle: -40 } };

showCounts("Payments by type of merchant", "merchant_type", tallestFirst);
showCounts("Payments by country", "country", tallestFirst);
showCounts("Payments by channel", "channel", { ...tallestFirst, axis: { labelAngle: 0 } });

// COMMAND ----------

// DBTITLE 1,Amounts by country, each in its own currency
display.chart(
  sql`
    SELECT concat(country, ' (', currency, ')') AS place, ${verdict}, CAST(avg(amount) AS DOUBLE) AS mean_amount
    FROM prepared_transactions WHERE amount > 0 GROUP BY country, currency, is_fraud ORDER BY 1, 2
  `,
  {
    title: { text: "Mean amount by country", subtitle: "Compare along a row: the currencies differ" },
    width: 480,
    mark: { type: "circle", size: 90, opacity: 1, tooltip: true },
    encoding: {
      y: { field: "place", type: "nominal", title: null, axis: { grid: true } },
      x: {
        field: "mean_amount",
        type: "quantitative",
        title: null,
        scale: { type: "log" },
        axis: { grid: false },
      },
      color,
    },
  },
);

// COMMAND ----------

// MAGIC %md
// MAGIC To compare amounts across currencies, each is divided by the mean payment in its own. A **relative amount** of 2 is
// MAGIC twice the usual, in yen or in pounds.

// COMMAND ----------

// DBTITLE 1,Amounts, relative to their currency
const means = await sql`
  SELECT currency, avg(CAST(amount AS DOUBLE)) AS mean_amount FROM prepared_transactions GROUP BY currency
`.cache();
const payments = sql`
  SELECT *, CAST(amount AS DOUBLE) / nullif(mean_amount, 0) AS relative_amount
  FROM prepared_transactions JOIN ${means} USING (currency)
`;

function showAmounts(title: string, across: string, down: string) {
  const cells = sql`
    SELECT ${sql.id(across)}, ${sql.id(down)}, round(avg(relative_amount), 3) AS relative_amount
    FROM ${payments} GROUP BY 1, 2 ORDER BY 1, 2
  `;
  display.chart(cells, {
    title,
    width: { step: 30 },
    height: { step: 26 },
    mark: { type: "rect", tooltip: true },
    encoding: {
      x: { field: across, type: "nominal", title: null, axis: { labelAngle: -40 } },
      y: { field: down, type: "nominal", title: null },
      color: {
        field: "relative_amount",
        type: "quantitative",
        title: "relative amount",
        scale: { scheme: "blueorange", domainMid: 1 },
      },
    },
  });
}

showAmounts("Amounts by merchant category and type", "merchant_type", "merchant_category");
showAmounts("Amounts by currency and channel", "currency", "channel");
showAmounts("Amounts by city size and card type", "card_type", "city_size");

// COMMAND ----------

// DBTITLE 1,Which numbers move together
const names = [
  "is_fraud",
  "relative_amount",
  "card_present",
  "distance_from_home",
  "high_risk_merchant",
  "weekend_transaction",
  "time_hour",
  "velocity_num_transactions",
];
const pairs = names.flatMap((a, i) => names.slice(0, i + 1).map((b) => [a, b] as const));
const covariances = pairs.map(
  ([a, b]) => sql.fragment`covar_pop(${sql.id(a)}, ${sql.id(b)}) AS ${sql.id(`${a} ${b}`)}`,
);
const found = await sql`SELECT ${sql.join(covariances)} FROM ${payments}`.first<
  Record<string, number | null>
>();

const covariance = (a: string, b: string) => found[`${a} ${b}`] ?? 0;
const correlations = pairs.map(([a, b]) => ({
  a,
  b,
  correlation: covariance(a, b) / Math.sqrt(covariance(a, a) * covariance(b, b)) || 0,
}));

const side = { type: "nominal", sort: names, title: null };
const correlation = { field: "correlation", type: "quantitative" };
display.chart(correlations, {
  title: "Correlations",
  width: { step: 46 },
  height: { step: 32 },
  encoding: { x: { field: "b", ...side, axis: { labelAngle: -40 } }, y: { field: "a", ...side } },
  layer: [
    {
      mark: "rect",
      encoding: { color: { ...correlation, scale: { scheme: "blueorange", domain: [-1, 1] } } },
    },
    {
      mark: { type: "text", color: { expr: "abs(datum.correlation) > 0.7 ? 'white' : 'black'" } },
      encoding: { text: { ...correlation, format: ".2f" } },
    },
  ],
});
