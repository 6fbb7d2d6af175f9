import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { openWorkspace } from "../../lakehouse/files/workspace.js";
import { bundle, runEvents, startBundle, until } from "../../support/cli.js";
import { publicData, writeFiles } from "../../support/folders.js";

const cardholders = `cardholder_id,card_number,card_type,customer_name,email,phone_number,country,preferred_currency,reward_points,risk_score
A,4992346398065154184,Gold,Ann,ann@example.com,+1 202 555 0101,USA,USD,4500,0.15
B,0123,Gold,Bo,bo@example.com,,USA,USD,1200,0.35
C,1,Gold,Cy,cy@example.com,,USA,USD,8000,0.10
D,2,Gold,Di,di@example.com,,USA,USD,0,0.3
`;

const payment = (transaction_id, cardholder_id, transaction_amount, more = {}) => ({
  transaction_id,
  cardholder_id,
  merchant_id: "M1",
  transaction_amount,
  transaction_timestamp: "2025-02-01T10:00:00",
  transaction_status: "SUCCESS",
  fraud_flag: false,
  ...more,
});

async function openJob(files) {
  const workspace = await openWorkspace(files);
  const { folder, session } = workspace;
  session.use({ catalog: "banking", schema: "card_risk" });
  const own = ["landing", "archive"]
    .map((name) => `${name}=${join(folder, name)}`)
    .concat(`cardholders=${join(folder, "cardholders.csv")}`);
  const run = (params = own, env = {}) =>
    runEvents(
      [
        "run",
        "card_risk_pipeline",
        "--warehouse",
        session.catalog.warehouse,
        ...params.flatMap((each) => ["--params", each]),
      ],
      { env },
    );
  return { ...workspace, own, run };
}

describe("card_risk_pipeline", () => {
  it("rates, quarantines and rewards by the rules, and survives a kill between commit and archive", async () => {
    const first = [
      payment("1", "A", 120.5),
      payment("2", "B", 9500.75, { fraud_flag: true }),
      payment("3", "C", 75.2),
      payment("4", "B", 100, { transaction_status: "FAILED" }),
      payment("5", "D", 500, { transaction_status: "PENDING" }),
      payment("6", "D", 10000),
      payment("7", "D", 10000.01),
      payment("8", "D", 25),
      payment("9", "nobody", 0),
      payment("10", "A", -1),
      payment("11", "A", null),
      payment("12", null, 1),
      payment("13", "A", 1, { merchant_id: undefined }),
      payment("14", "A", 1, { transaction_status: "REFUNDED" }),
      payment("1", "A", 999),
    ];
    const { run, own, values, quarantined, folder } = await openJob({
      "cardholders.csv": cardholders,
      "landing/transactions_1.json": JSON.stringify(first, null, 2),
    });
    const killer = `--import=${new URL("../../lakehouse/files/killer.js", import.meta.url).href}`;
    const killed = await run(own, { NODE_OPTIONS: killer, KILL_AT: "transactions_1.json" });
    assert.equal(killed.tasks.Rate_Transactions, "FAILED");

    const second = [payment("2", "B", 5), payment("15", "A", 14.99), payment("16", "stranger", 1)];
    writeFiles(folder, {
      "landing/transactions_2.json": second.map((each) => JSON.stringify(each)).join("\n"),
    });
    const { result, events } = await run();
    assert.equal(result, "SUCCESS");
    assert.match(JSON.stringify(events), /Transactions of an unknown cardholder: 1\./);
    const rated = "transaction_category, high_risk, fraud_risk_level, updated_reward_points";
    assert.deepEqual(await values(`SELECT ${rated} FROM transactions ORDER BY CAST(transaction_id AS INT)`), [
      ["Medium", false, "Low", 4512],
      ["High", true, "Critical", 2150],
      ["Low", false, "Low", 8008],
      ["Low", false, "High", 1210],
      ["Medium", false, "Low", 50],
      ["High", false, "Low", 1000],
      ["High", true, "Critical", 1000],
      ["Low", false, "Low", 3],
      ["Low", false, "Low", null],
      ["Low", false, "Low", 4501],
      ["Low", false, "Low", null],
    ]);
    assert.deepEqual(
      (await quarantined()).map(([file, line, reason]) => `${file.slice(-6)}:${line} ${reason}`),
      [
        "1.json:10 transaction_amount is not negative",
        "1.json:11 transaction_amount is missing",
        "1.json:12 cardholder_id is missing",
        "1.json:13 merchant_id is missing",
        "1.json:14 transaction_status is SUCCESS, FAILED or PENDING",
        "1.json:15 transaction_id is not repeated",
        "2.json:1 transaction_id is not repeated",
      ],
    );
    assert.deepEqual(Object.fromEntries(await values("SELECT * FROM cardholder_rewards")), {
      A: 4513,
      B: 2150,
      C: 8008,
      D: 2003,
    });
    assert.deepEqual(
      (
        await values("SELECT DISTINCT card_number FROM transactions WHERE cardholder_id < 'C' ORDER BY 1")
      ).flat(),
      ["0123", "4992346398065154184"],
    );
    assert.deepEqual(
      [readdirSync(join(folder, "landing")), readdirSync(join(folder, "archive"))],
      [[], ["transactions_1.json", "transactions_2.json"]],
    );
  });

  it("has nothing to do with an empty folder, and rates nothing without cardholders", async () => {
    const { run, own, folder } = await openJob({ "landing/notes.txt": "" });
    const idle = await run(own.slice(0, 1));
    assert.equal(idle.result, "SUCCESS");
    assert.match(idle.printed("Rate_Transactions"), /nothing to do/);
    writeFiles(folder, { "landing/transactions_1.json": JSON.stringify(payment("1", "A", 1)) });
    assert.match(
      JSON.stringify((await run(own.slice(0, 1))).finished("Rate_Transactions")),
      /There are no cardholders/,
    );
  });

  it("makes a sample, and then rates and archives a file that is dropped under bundle watch", async () => {
    const { run, values, session } = await openJob({});
    const flags = ["--warehouse", session.catalog.warehouse];
    const volume = (name) => session.resolvePath(`/Volumes/banking/card_risk/${name}`);
    assert.equal((await run([])).result, "SUCCESS");
    assert.deepEqual(await values("SELECT (SELECT count(*) FROM transactions), count(*) FROM quarantine"), [
      [497, 3],
    ]);

    assert.equal((await bundle(["deploy", ...flags])).code, 0);
    const watch = startBundle(["watch", ...flags]);
    try {
      await until(() => /card_risk_pipeline/.test(watch.output.stdout + watch.output.stderr));
      writeFiles(volume("landing"), {
        "transactions_new.json": JSON.stringify([payment("new", "SAMPLE001", 20000)]),
      });
      await until(() => readdirSync(volume("landing")).length === 0);
    } finally {
      watch.child.kill();
      await watch.done;
    }
    assert.deepEqual(
      await values(
        "SELECT fraud_risk_level, known_cardholder FROM transactions WHERE transaction_id = 'new'",
      ),
      [["Critical", true]],
    );
    assert.deepEqual(readdirSync(volume("archive")), ["transactions_new.json", "transactions_sample.json"]);
  });

  const known = {
    10000: [
      [3719, 829, 452, 31_788_892],
      [3748, 847, 405, 31_815_912],
    ],
    500: [
      [4936, 38, 26, 31_788_892],
      [4941, 41, 18, 31_815_912],
    ],
  };
  for (const [limit, answers] of Object.entries(known))
    it(`gives the known answers on the public files with high_risk_amount=${limit}`, async function () {
      const source = publicData(this, "card-risk");
      const copies = readdirSync(source).map((name) => [
        name.endsWith("csv") ? name : `landing/${name}`,
        readFileSync(join(source, name)),
      ]);
      const { run, own, values } = await openJob(Object.fromEntries(copies));
      assert.equal((await run([...own, `high_risk_amount=${limit}`])).result, "SUCCESS");
      const levels = ["Critical", "High", "Low"].map((level) => `count_if(fraud_risk_level = '${level}')`);
      assert.deepEqual(
        await values(
          `SELECT ${levels}, sum(updated_reward_points) FROM transactions GROUP BY source_file ORDER BY source_file`,
        ),
        answers,
      );
    });
});
