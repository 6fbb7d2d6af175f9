import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { REPO } from "../../support/cli.ts";
import { makeFolder } from "../../support/folders.ts";
import { loaded, ownFiles, scoreOwnFiles, transactions } from "./own-files.ts";

const shipped = readFileSync(join(REPO, "notebooks/telecom/rules.yml"), "utf8");
const fileWith = (name, text) => join(makeFolder({ [name]: text }), name);

describe("explain_decision", () => {
  let warehouse;
  before(async () => (warehouse = await scoreOwnFiles()));

  it("lists each rule with evidence and points that add up, and traces the record to its line", async () => {
    const id = "every rule at once";
    const { stdout } = await warehouse.run("explain_decision", { transaction_id: id });
    const points = [...stdout.matchAll(/^ +(\d+\.\d+) {2}\w+: /gm)].map(([, each]) => Number(each));
    assert.deepEqual([points.length, points.reduce((a, b) => a + b)], [18, 206]);
    assert.match(stdout, /206\.00 {2}risk_points/);
    assert.match(stdout, /geo_anomaly: .*\n +distance_from_home_km = 600\n/);
    assert.match(stdout, /case +blocked, Synthetic Identity, High-Risk Merchant Block/);
    assert.ok(
      stdout.includes(`1 cases.ndjson:${transactions.findIndex((each) => each.transaction_id === id) + 1}\n`),
    );
    assert.doesNotMatch(stdout, /someone@example|subscriber_location_long = \d/);
  });

  it("names an id that it does not know", async () => {
    const { code, stderr } = await warehouse.attempt("explain_decision", { transaction_id: "x' OR 'a'='a" });
    assert.equal(code, 1);
    assert.match(stderr, /There is no decision on a transaction "x' OR 'a'='a"/);
  });
});

describe("real reviews and rule_backtest", () => {
  let warehouse;
  const verdicts = () =>
    warehouse.select(
      "SELECT transaction_id, review_status, fraud_label FROM transaction_risk WHERE NOT is_simulated ORDER BY 1",
    );
  const expected = [
    { transaction_id: "69.99 points", review_status: "missed_fraud", fraud_label: 1 },
    { transaction_id: "70 points", review_status: "false_positive", fraud_label: 0 },
    { transaction_id: "95 points", review_status: "confirmed_fraud", fraud_label: 1 },
    { transaction_id: "MFA off", review_status: "confirmed_legitimate", fraud_label: 0 },
  ];
  let loading;
  before(async () => {
    warehouse = await scoreOwnFiles();
    const lines = [
      "Transaction ID;Verdict;Notes;Reviewed at",
      "70 points;fraud;;",
      "70 points;False positive;rang the customer;",
      "69.99 points;fraud;;",
      "95 points;confirmed_fraud;;",
      "95 points;maybe;;",
      "MFA off;legitimate;;last Tuesday",
      "unheard of;fraud;;",
    ];
    const reviews = fileWith("reviews.csv", `\uFEFF${lines.join("\r\n")}\r\n`);
    loading = await warehouse.run("fraud_data_pipeline", { reviews }, "--only", "analyst_simulation");
  });

  it("take the last usable verdict on each transaction, and report the lines that are of no use", async () => {
    assert.deepEqual(await verdicts(), expected);
    assert.deepEqual(
      await warehouse.select("SELECT line FROM quarantine WHERE source_file LIKE '%reviews.csv'"),
      [{ line: 6 }],
    );
    assert.match(loading.stderr, /review_timestamp is not a time, and is left empty: 1/);
    assert.match(loading.stderr, /no known transaction: 1, such as unheard of/);
  });

  it("survive a rerun without the file", async () => {
    await warehouse.run("fraud_data_pipeline", ownFiles, "--only", "Risk_Engine+");
    assert.deepEqual(await verdicts(), expected);
    assert.deepEqual(await warehouse.select("SELECT count(*) AS n FROM transaction_risk"), [{ n: loaded }]);
  });

  it("find no change under the current rules", async () => {
    await warehouse.run("rule_backtest");
    assert.deepEqual(await warehouse.select("SELECT * FROM backtest_changes"), []);
  });

  it("show what a candidate changes, by the real labels, and leave the live tables alone", async () => {
    const history = () => warehouse.select("DESCRIBE HISTORY transaction_risk_engine");
    const earlier = await history();
    const rules = fileWith(
      "candidate.yml",
      `${shipped}\n  - { id: nudge, reason: A large amount, when: amount = 2000, points: 0.01 }\n`,
    );
    const { stdout } = await warehouse.run("rule_backtest", { rules });
    const changes = await warehouse.select(
      "SELECT transaction_id, decision_before, decision_after FROM backtest_changes ORDER BY 1",
    );
    assert.deepEqual(changes.map(Object.values), [
      ["69.99 points", "safe", "review"],
      ["94.99 points", "review", "blocked"],
    ]);
    assert.deepEqual(await warehouse.select("SELECT * FROM backtest_summary ORDER BY rules DESC"), [
      {
        rules: "before",
        alerts: 4,
        blocked: 2,
        precision: 0.5,
        recall: 0.5,
        money_caught: 2000,
        labels: "real",
      },
      {
        rules: "after",
        alerts: 5,
        blocked: 3,
        precision: 0.6667,
        recall: 1,
        money_caught: 4000,
        labels: "real",
      },
    ]);
    assert.match(stdout, /The labels are real/);
    // It fires on three labelled transactions, two of them fraud, where half of all those labelled are.
    assert.match(stdout, /nudge\W+6\W+0\.\d+\W+0\.6667\W+1\.33/);
    assert.deepEqual(await history(), earlier);
  });

  it("report each rule that the engine cannot apply at its line", async () => {
    const rule = (id, rest) => `  - { id: ${id}, reason: Why, ${rest} }\n`;
    const text = `rules:\n${rule("good", "formula: amount")}${rule("typo", "when: amuont > 1, points: 1")}${rule("number", "when: amount, points: 1")}`;
    const { code, stderr } = await warehouse.attempt("rule_backtest", { rules: fileWith("bad.yml", text) });
    assert.equal(code, 1);
    assert.match(stderr, /bad\.yml:3: The rule typo cannot be applied\. .*amuont/);
    assert.match(stderr, /bad\.yml:4: The rule number cannot be applied\. `when` must be true or false/);
    assert.doesNotMatch(stderr, /bad\.yml:2/);
  });
});
