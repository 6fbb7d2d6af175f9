import assert from "node:assert/strict";
import { basename, join } from "node:path";
import { makeFolder } from "../../support/folders.ts";
import { cases } from "./cases.ts";
import { openWarehouse, toNdjson } from "./job.ts";
import { loaded, ownFiles, scoreOwnFiles } from "./own-files.ts";

describe("fraud_data_pipeline on a user's own files", () => {
  let warehouse, rows;
  before(async () => {
    warehouse = await scoreOwnFiles();
    rows = Object.fromEntries(
      (await warehouse.select("SELECT * FROM transaction_risk")).map((row) => [row.transaction_id, row]),
    );
  });

  for (const [name, [points]] of Object.entries(cases)) {
    it(`gives ${points} points for ${name}`, () => assert.equal(rows[name].risk_points, points));
  }

  it("sets each flag exactly where its shipped rule gives points", () => {
    const flags = Object.keys(rows["MFA on"]).filter((name) => /(?<!^false_\w+)_flag$/.test(name));
    assert.equal(flags.length, 10);
    for (const row of Object.values(rows)) {
      for (const flag of flags)
        assert.equal(
          row[flag],
          row[`points_${flag.replace("_flag", "")}`] > 0,
          `${flag} of ${row.transaction_id}`,
        );
    }
  });

  it("labels and reviews from 70 points, blocks from 95, and caps the score at 100", () => {
    const outcome = ({ fraud_score, fraud_label_engine, case_status }) => [
      fraud_score,
      fraud_label_engine,
      case_status.replace(/reviewed|escalated|pending/, "review"),
    ];
    assert.deepEqual(outcome(rows["69.99 points"]), [69.99, 0, "safe"]);
    assert.deepEqual(outcome(rows["70 points"]), [70, 1, "review"]);
    assert.deepEqual(outcome(rows["94.99 points"]), [94.99, 1, "review"]);
    assert.deepEqual(outcome(rows["95 points"]), [95, 1, "blocked"]);
    assert.deepEqual(outcome(rows["every rule at once"]), [100, 1, "blocked"]);
  });

  it("gives the reason of the strongest rule, the earlier on a tie, and none with no points", () => {
    assert.match(rows["every rule at once"].risk_reason_engine, /SIM/);
    assert.match(rows["a tie between two rules"].risk_reason_engine, /amount/);
    assert.equal(rows["only the required fields"].risk_reason_engine, null);
  });

  it("counts the last hour and day without looking ahead, even within an instant", () => {
    const velocity = (i) =>
      ["transactions_1h", "amount_1h", "transactions_24h", "amount_24h"].map(
        (name) => rows[`burst ${i}`][name],
      );
    assert.deepEqual([0, 1, 2, 3, 4].map(velocity), [
      [1, 1, 1, 1],
      [1, 2, 2, 1 + 2],
      [2, 2 + 4, 2, 2 + 4],
      [2, 4 + 8, 3, 2 + 4 + 8],
      [3, 4 + 8 + 16, 4, 2 + 4 + 8 + 16],
    ]);
  });

  it("puts each broken or repeated line in quarantine with its file and line, and loads the rest", async () => {
    const found = await warehouse.select(
      "SELECT source_file, line FROM quarantine ORDER BY source_file DESC, line",
    );
    const places = found.map(({ source_file, line }) => `${basename(source_file)}:${line}`);
    assert.deepEqual(
      places.slice(0, 4),
      [2, 3, 4, 5].map((line) => `2 more.ndjson:${line}`),
    );
    assert.match(places.slice(4).join(), /^devices\.ndjson:\d+$/);
    assert.equal(Object.keys(rows).length, loaded);
  });

  it("keeps unknown fields in bronze, and names unreadable ones in silver", async () => {
    const [{ report }] = await warehouse.select(
      "SELECT report FROM bronze_app_transactions WHERE transaction_id = 'every rule at once'",
    );
    assert.equal(JSON.parse(report).email, "someone@example.com");
    assert.deepEqual(
      await warehouse.select(
        "SELECT unreadable_fields FROM silver_app_transactions WHERE unreadable_fields IS NOT NULL",
      ),
      [{ unreadable_fields: "amount, failed_logins_24h" }],
    );
  });

  it("warns of unknown devices and failed expectations, and generates nothing", async () => {
    const output = warehouse.result.stdout + warehouse.result.stderr;
    assert.match(output, /Devices with transactions but no report/);
    assert.match(output, /the time zone is known/);
    assert.deepEqual(await warehouse.select("SELECT * FROM simulation_truth"), []);
  });

  it("stops at a missing path, and leaves the tables as they were", async () => {
    const missing = join(makeFolder(), "nowhere.ndjson");
    const { code, stderr } = await warehouse.attempt("fraud_data_pipeline", {
      ...ownFiles,
      raw_transactions: missing,
    });
    assert.equal(code, 1);
    assert.ok(
      stderr.includes(`"raw_transactions" names ${missing}, but there is no such file or folder.`),
      stderr,
    );
    assert.equal((await warehouse.select("DESCRIBE HISTORY device_id_reference")).length, 1);
  });

  it("labels by id among equal points, with no device file at all", async () => {
    const ids = Array.from({ length: 100 }, (_, i) => `t${String(i).padStart(2, "0")}`);
    const records = ids
      .toReversed()
      .map((id) => ({ transaction_id: id, device_id: "d", transaction_timestamp: "2024-05-01 12:00:00" }));
    const raw_transactions = join(makeFolder({ "t.json": toNdjson(records) }), "t.json");
    const { run, select } = openWarehouse();
    const { stderr } = await run("fraud_data_pipeline", { raw_transactions, fraud_rate: 0.29 });
    assert.match(stderr, /No row of silver_app_transactions has account_id, amount,/);
    assert.deepEqual(
      await select(
        "SELECT transaction_id, fraud_score FROM transaction_risk WHERE fraud_label_engine = 1 ORDER BY 1",
      ),
      ids.slice(0, 29).map((transaction_id) => ({ transaction_id, fraud_score: 0 })),
    );
  });
});
