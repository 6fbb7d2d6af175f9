import assert from "node:assert/strict";
import { LEARNERS } from "../../../ml/settings.js";
import { makeFolder, publicData } from "../../support/folders.js";
import { openJob } from "../model-job.js";

const openAnalytics = () => openJob("transaction_analytics_pipeline", "transaction_analytics");

const USUAL = {
  customer_id: "CUST_1",
  card_number: "0123456789012345",
  timestamp: "2024-10-09 23:06:08.091824-02:00",
  merchant: "Corner Shop",
  amount: "0.1",
  currency: "EUR",
  country: "France",
  city_size: "large",
  card_present: "False",
  device: "Edge",
  channel: "web",
  high_risk_merchant: "True",
  velocity_last_hour: `"{'num_transactions': 504, 'total_amount': 1.5e3, 'unique_merchants': 104}"`,
  is_fraud: "True",
};

describe("transaction_analytics_pipeline", () => {
  it("runs with no input, and judges eight models and the baseline on a fifth of the rows", async () => {
    const job = await openAnalytics();
    await job.run({ rows: 3000, trials: 1, trees: 20 });
    const judged = await job.rows(
      "SELECT model, sum(value) FROM model_metrics WHERE split = 'test' AND metric RLIKE '^(true|false)_' GROUP BY model ORDER BY model",
    );
    const models = [...LEARNERS, ...LEARNERS.map((name) => `${name}_selected`), "majority_baseline"].sort();
    assert.deepEqual(
      judged,
      models.map((model) => [model, 600]),
    );
    assert.ok((await job.best("accuracy")) > 0.9);
  });

  it("prepares and summarises a few payments, keeps currencies apart, and says that they are too few to learn from", async () => {
    const changes = [
      {},
      { amount: "0.2", high_risk_merchant: "False" },
      { amount: "900", currency: "JPY", customer_id: "CUST_2" },
      { is_fraud: "False", velocity_last_hour: "unknown", device: "", channel: "" },
      { amount: "lots" },
    ];
    const lines = [Object.keys(USUAL), ...changes.map((change) => Object.values({ ...USUAL, ...change }))];
    const job = await openAnalytics();
    const { tasks, log } = await job.attempt({ input: makeFolder({ "payments.csv": lines.join("\n") }) });
    assert.deepEqual(
      Object.keys(tasks).filter((task) => tasks[task] !== "SUCCESS"),
      ["models"],
      log,
    );
    assert.match(log, /Too few rows to train and test a model: there are 4/);

    const prepared =
      "card_number, date, time_hour, time_minute, time_second, card_present, high_risk_merchant, velocity_total_amount";
    assert.deepEqual(await job.rows(`SELECT ${prepared} FROM prepared_transactions WHERE currency = 'JPY'`), [
      ["0123456789012345", "2024-10-10", 1, 6, 8, 0, 1, 1500],
    ]);
    const expected = {
      fraud_summary: [
        [0, 1],
        [1, 3],
      ],
      merchant_summary: [["Corner Shop", 4, 3, 3]],
      location_summary: [
        ["France", "large", "EUR", 3, 2, 0.4],
        ["France", "large", "JPY", 1, 1, 900],
      ],
      country_fraud_amounts: [
        ["France", "EUR", 2, 0.3],
        ["France", "JPY", 1, 900],
      ],
      channel_device_summary: [
        [null, null, 1, 0],
        ["web", "Edge", 3, 3],
      ],
      top_fraud_customers: [
        ["CUST_1", 2],
        ["CUST_2", 1],
      ],
    };
    for (const [table, rows] of Object.entries(expected))
      assert.deepEqual((await job.rows(`SELECT * FROM ${table}`)).sort(), rows, table);
    assert.deepEqual(await job.rows("SELECT line FROM quarantine"), [[6]]);
  });

  it("reaches an accuracy of 0.95 on the public sample, and warns that card_present gives the label away", async function () {
    const job = await openAnalytics();
    const { log } = await job.run(
      { input: publicData(this, "transactions/synthetic_fraud_data_10000.csv") },
      "prepare,summaries,models",
    );
    assert.deepEqual(await job.rows("SELECT * FROM fraud_summary ORDER BY 1"), [
      [0, 8010],
      [1, 1990],
    ]);
    assert.match(log, /card_present\\?" may give the label away/);
    assert.ok((await job.best("accuracy")) >= 0.95);
  });
});
