import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { parse } from "yaml";
import { REPO } from "../../support/cli.ts";
import { expectedPoints } from "./arithmetic.ts";
import { openWarehouse, scoreSmall, small } from "./job.ts";

function filesOf(warehouse, volume) {
  const folder = join(warehouse.folder, "volumes/telecommunications/fraud_data", volume);
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.name.endsWith(".json"),
  );
  return entries.map(({ parentPath, name }) => ({
    day: relative(folder, parentPath).replaceAll("\\", "/"),
    records: readFileSync(join(parentPath, name), "utf8")
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
  }));
}

describe("fraud_data_pipeline with its defaults", () => {
  const warehouse = openWarehouse();
  const { select } = warehouse;
  const first = async (sql) => (await select(sql))[0];
  before(() => warehouse.run("fraud_data_pipeline"));

  it("has 10,000 rows in each device table and 100,000 in each transaction table", async () => {
    const sizes = {
      ...{ device_id_reference: 1e4, bronze_device_sdk: 1e4, silver_device_sdk: 1e4, gold_device_sdk: 1e4 },
      ...{ bronze_app_transactions: 1e5, silver_app_transactions: 1e5, gold_app_transactions: 1e5 },
      ...{ simulation_truth: 1e5, transaction_risk_engine: 1e5, transaction_risk: 1e5 },
    };
    const counts = Object.keys(sizes).map((table) => `(SELECT count(*) FROM ${table}) AS ${table}`);
    assert.deepEqual(await first(`SELECT ${counts.join(", ")}`), sizes);
    assert.ok(Object.keys(await first("SELECT * FROM silver_device_sdk LIMIT 1")).length >= 50 + 5);
  });

  it("files each raw record under its day, and scores it as the rules' arithmetic does", async () => {
    const files = filesOf(warehouse, "raw_app_transactions");
    for (const { day, records } of files) {
      assert.ok(
        records.every((record) => record.transaction_timestamp.startsWith(day.replaceAll("/", "-"))),
        day,
      );
    }
    assert.deepEqual([...new Set(files.map(({ day }) => day.slice(0, 4)))], ["2024"]);
    const devices = filesOf(warehouse, "raw_device_sdk").flatMap(({ records }) => records);
    const expected = expectedPoints(
      files.flatMap(({ records }) => records),
      devices,
    );
    const scored = await select("SELECT transaction_id, risk_points FROM transaction_risk_engine");
    assert.deepEqual(
      scored.filter((row) => row.risk_points !== expected.get(row.transaction_id)).slice(0, 5),
      [],
    );
  });

  it("scores and labels as one ranking of all the rows would", async () => {
    const found = await first(`
      SELECT sum(fraud_label_engine) AS labelled,
        count_if(fraud_label_engine <> IF(position <= 26630, 1, 0)) AS mislabelled,
        count_if(abs(fraud_score - CASE WHEN share < 0.8 THEN share / 0.8 * 70 WHEN share < 0.9 THEN 70 + (share - 0.8) * 250
          ELSE 95 + (share - 0.9) * 50 END) > 1e-9) AS misscored,
        round(count_if(fraud_score >= 95) / 1000) AS blocked_percent,
        round(count_if(fraud_score >= 70 AND fraud_score < 95) / 1000) AS review_percent
      FROM (
        SELECT *, row_number() OVER (ORDER BY risk_points DESC, transaction_id) AS position,
          (rank() OVER (ORDER BY risk_points) - 1) / 100000 AS share
        FROM transaction_risk_engine
      )`);
    assert.deepEqual(found, {
      labelled: 26630,
      mislabelled: 0,
      misscored: 0,
      blocked_percent: 10,
      review_percent: 10,
    });
  });

  it("scores every kind of planted fraud well above honest customers, and is not perfect", async () => {
    const stories = await select(`
      SELECT story, avg(fraud_score) AS score, count_if(case_status = 'safe') AS safe, count_if(case_status = 'blocked') AS blocked
      FROM transaction_risk JOIN simulation_truth USING (transaction_id) GROUP BY story ORDER BY story NULLS FIRST`);
    const [honest, ...frauds] = stories;
    assert.equal(frauds.length, 5);
    assert.ok(honest.blocked > 0);
    for (const { story, score, safe } of frauds) assert.ok(score > honest.score + 30 && safe > 0, story);
  });

  it("holds the theft that the course's page follows", async () => {
    const page = readFileSync(join(REPO, "docs/course.md"), "utf8");
    const found = await first(`
      SELECT story, case_status, account_id, source_file
      FROM transaction_risk JOIN simulation_truth USING (transaction_id) JOIN bronze_app_transactions USING (transaction_id)
      WHERE transaction_id = '${/txn_\d+/.exec(page)[0]}'`);
    assert.deepEqual([found.story, found.case_status], ["sim_swap_takeover", "blocked"]);
    for (const text of [found.account_id, found.source_file.replace("/Volumes", "")])
      assert.ok(page.includes(text), text);
  });

  it("fills in analyst, root cause, mitigation and review time as each status requires", async () => {
    const found = await select(`
      SELECT DISTINCT case_status, analyst_assigned IS NOT NULL AS analyst, root_cause IS NOT NULL AS cause,
        mitigation_action IS NOT NULL AS mitigation, review_timestamp IS NOT NULL AS time
      FROM transaction_risk_engine ORDER BY 1`);
    assert.deepEqual(found.map(Object.values), [
      ["blocked", false, true, true, false],
      ["escalated", true, true, false, true],
      ["pending", false, false, false, false],
      ["reviewed", true, true, true, true],
      ["safe", false, false, false, false],
    ]);
    const pairs = await select(
      "SELECT DISTINCT root_cause, mitigation_action FROM transaction_risk WHERE mitigation_action IS NOT NULL",
    );
    assert.equal(pairs.length, 5);
  });

  it("has simulated analysts review and audit, wrong about 5% of the time", async () => {
    const found = await select(`
      SELECT DISTINCT case_status, review_status, is_simulated, false_positive_flag, false_negative_flag
      FROM transaction_risk WHERE review_status IS NOT NULL OR case_status IN ('reviewed', 'escalated') ORDER BY 1, 2`);
    assert.deepEqual(found.map(Object.values), [
      ["blocked", "confirmed_fraud", true, false, false],
      ["blocked", "false_positive", true, true, false],
      ["escalated", "escalated", true, false, false],
      ["reviewed", "confirmed_fraud", true, false, false],
      ["reviewed", "false_positive", true, true, false],
      ["safe", "confirmed_legitimate", true, false, false],
      ["safe", "missed_fraud", true, false, true],
    ]);
    const { errors, overruled } = await first(`
      SELECT avg(CASE WHEN review_status <> 'escalated' THEN IF((fraud_label = 1) = is_fraud, 0, 1) END) AS errors,
        count_if(coalesce(review_status, 'escalated') = 'escalated' AND fraud_label <> fraud_label_engine) AS overruled
      FROM transaction_risk JOIN simulation_truth USING (transaction_id)`);
    assert.ok(Math.abs(errors - 0.05) < 0.01, `${errors}`);
    assert.equal(overruled, 0);
  });
});

describe("fraud_data_pipeline's parameters", () => {
  const second = openWarehouse();
  // This little memory gives the engine one thread, and the run one kernel.
  before(() => second.run("fraud_data_pipeline", small, "--memory", "400MB"));

  it("give the same rows twice, on any number of threads", async () => {
    const rowsOf = async ({ select }) => ({
      risk: await select("SELECT * FROM transaction_risk ORDER BY transaction_id"),
      bronze: await select("SELECT * FROM bronze_app_transactions ORDER BY transaction_id"),
      devices: await select("SELECT * FROM silver_device_sdk ORDER BY subscriber_device_id"),
    });
    const once = await rowsOf(await scoreSmall());
    assert.deepEqual(await rowsOf(second), once);
    const days = new Set(once.risk.map((row) => row.transaction_timestamp.slice(0, 10)));
    assert.deepEqual([days.size, [...days].sort()[0]], [10, "2025-03-01"]);
  });

  it("leave only the engine and the analysts stale when fraud_rate changes", async () => {
    const { stdout } = await second.run(
      "fraud_data_pipeline",
      { ...small, fraud_rate: 0.1 },
      "--stale",
      "-o",
      "json",
    );
    const { tasks } = JSON.parse(stdout.trim().split("\n").at(-1));
    assert.deepEqual(
      Object.keys(tasks).filter((key) => tasks[key] !== "SKIPPED"),
      ["Risk_Engine", "analyst_simulation"],
    );
    assert.deepEqual(await second.select("SELECT sum(fraud_label_engine) AS n FROM transaction_risk"), [
      { n: 200 },
    ]);
  });

  it("plant other frauds with another seed", async () => {
    const frauds = () =>
      second.select("SELECT transaction_id FROM simulation_truth WHERE is_fraud ORDER BY 1");
    const earlier = await frauds();
    await second.run("fraud_data_pipeline", { ...small, seed: 43 }, "--only", "Raw_App_Transactions");
    assert.notDeepEqual(await frauds(), earlier);
  });

  it("refuse a day that does not exist in one sentence", async () => {
    const { code, stderr } = await openWarehouse().attempt("fraud_data_pipeline", {
      ...small,
      end_date: "2025-02-30",
    });
    assert.equal(code, 1);
    assert.match(
      stderr,
      /The parameter "end_date" must be a date such as 2024-01-31, but it is "2025-02-30"\./,
    );
    assert.doesNotMatch(stderr, /^\s+at /m);
  });

  it("have the same defaults in the job and in the notebooks", () => {
    const textOf = (file) => readFileSync(join(REPO, file), "utf8");
    const { parameters } = parse(textOf("jobs/fraud_data_pipeline.yml")).resources.jobs.fraud_data_pipeline;
    const widgets = textOf("notebooks/telecom/Parameters.nb.ts").matchAll(
      /widgets\.\w+\(\s*"(\w+)",\s*"(.*?)"/g,
    );
    assert.deepEqual(
      [...widgets].map(([, name, value]) => ({ name, default: value })),
      parameters,
    );
  });
});
