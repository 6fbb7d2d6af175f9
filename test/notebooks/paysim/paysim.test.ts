import assert from "node:assert/strict";
import { join } from "node:path";
import { isPersonal } from "../../../lakehouse/tags.js";
import { bundle, bundleJson, startBundle, until } from "../../support/cli.js";
import { makeFolder, publicData, writeFiles } from "../../support/folders.js";
import { openJob } from "../model-job.js";

const openPaysim = () => openJob("paysim_pipeline", "paysim");

describe("paysim_pipeline", () => {
  describe("with no input", () => {
    let job;
    before(async () => {
      job = await openPaysim();
      await job.run({ rows: 8000, trials: 1, split: "time" });
    });

    it("has one row a transfer in every layer, with its customer and countries", async () => {
      for (const table of [
        "bronze_transactions",
        "silver_transactions",
        "gold_transactions",
        "predictions",
      ]) {
        assert.deepEqual(
          await job.rows(`SELECT count(*), count(DISTINCT id) FROM ${table}`),
          [[8000, 8000]],
          table,
        );
      }
      assert.ok(
        (await job.value("SELECT count_if(contains(countryDest, '--')) FROM bronze_transactions")) > 0,
      );
      const joined =
        "count(countryOrig_name), count(countryDest_lat), count_if(contains(address, '\\n')), count_if(is_fraud)";
      const frauds = await job.value("SELECT count(*) FROM fraud_reports");
      assert.deepEqual(await job.rows(`SELECT ${joined} FROM gold_transactions`), [
        [8000, 8000, 8000, frauds],
      ]);
    });

    it("keeps names and addresses tagged in gold, and out of the model", async () => {
      const { columns } = await job.session.catalog.snapshot(job.session.table("gold_transactions"));
      const personal = columns.filter(isPersonal).map(({ name }) => name);
      assert.deepEqual(personal, ["nameOrig", "nameDest", "firstname", "lastname", "email", "address"]);
      const [{ inputs, trained_on, split }] = await bundleJson(["models", "--warehouse", job.warehouse]);
      assert.deepEqual(
        inputs.filter(({ name }) => [...personal, "id", "customer_id", "step"].includes(name)),
        [],
      );
      assert.deepEqual(
        [trained_on, split.method],
        [[{ table: "banking.paysim.transaction_features", version: 0 }], "time"],
      );
      assert.ok((await job.best("f1")) > 0.9);
    });

    it("serves the scores that it wrote, answers the call that it suggests, and stops when told", async () => {
      const { child, output, done } = startBundle([
        "models",
        "serve",
        "fraud_model",
        "--port",
        "0",
        "--warehouse",
        job.warehouse,
      ]);
      try {
        const [, url, suggested] = await until(() => /curl (\S+) .* -d '(.*)'\n/.exec(output.stdout));
        const post = (body) =>
          fetch(url, { method: "POST", headers: { "content-type": "application/json" }, body });
        const records = await job.objects("SELECT * FROM transaction_features ORDER BY id");
        const { predictions } = await (await post(JSON.stringify({ dataframe_records: records }))).json();
        assert.deepEqual(
          predictions,
          await job.objects("SELECT score, prediction FROM predictions ORDER BY id"),
        );
        assert.equal((await post(suggested)).status, 200);
      } finally {
        child.kill();
      }
      assert.equal((await done).code, 0);
    });

    it("describes its model, and names it when another is asked for", async () => {
      const { stdout } = await bundle(["models", "fraud_model", "--warehouse", job.warehouse]);
      assert.match(
        stdout,
        /trained on +banking\.paysim\.transaction_features at version 0[^]*type +category/,
      );
      const { code, stderr } = await bundle(["models", "serve", "churn", "--warehouse", job.warehouse]);
      assert.deepEqual(
        [code, stderr],
        [1, 'error: There is no model "churn". The models are banking.paysim.fraud_model.\n'],
      );
    });
  });

  it("follows a growing feed with repeated keys, missing matches and a late report", async () => {
    const transfer = (id, more) =>
      JSON.stringify({
        id,
        customer_id: "c1",
        step: 1,
        type: "TRANSFER",
        amount: 50,
        oldBalanceOrig: 80.1,
        newBalanceOrig: 30.1,
        countryOrig: "RUS--",
        ...more,
      });
    const input = makeFolder({
      "transactions/1.json": [
        transfer("t1", { channel: "app" }),
        transfer("t2", { customer_id: null, amount: 5, countryOrig: "XXX" }),
        "{broken",
      ].join("\n"),
      "customers.csv":
        'id,firstname,address,last_activity_date\nc1,Old,"1 Sample Street\nExample Town",2020-01-01\nc1,New,,2024-01-01\n',
      "country_codes.csv":
        '"Country","Alpha-3 code","Latitude (average)"\n"Russian Federation", "RUS", "60"\n"Russia", "RUS", "60"\n',
      "fraud_reports/1.csv": "id,is_fraud\nt2,0\n",
    });
    const job = await openPaysim();
    await job.run({ input }, "+gold");
    writeFiles(input, {
      "transactions/2.json": transfer("t3"),
      "fraud_reports/2.csv": "id,is_fraud\nt1,1\nt1,true\n",
    });
    const { finished } = await job.run({ input }, "+gold");

    assert.equal(finished("silver").rows, 1);
    assert.deepEqual(
      await job.rows(
        "SELECT id, firstname, countryOrig_name, countryOrig_lat, diffOrig, is_fraud FROM gold_transactions ORDER BY id",
      ),
      [
        ["t1", "New", "Russia", 60, -50, true],
        ["t2", null, null, null, -50, false],
        ["t3", "New", "Russia", 60, -50, false],
      ],
    );
    assert.deepEqual(
      JSON.parse(await job.value("SELECT _rescued_data FROM bronze_transactions WHERE id = 't1'")),
      { channel: "app" },
    );
    assert.deepEqual(await job.rows("SELECT table_name LIKE '%bronze_transactions', line FROM quarantine"), [
      [true, 3],
    ]);
  });

  it("reads the newer column names, and says so when the file has one class", async () => {
    const lines = Array.from({ length: 30 }, (_, i) => `${i},PAYMENT,20,C${i},100,80,M1,0,0,0.0,0`);
    const header =
      "step,action,amount,nameOrig,oldBalanceOrig,newBalanceOrig,nameDest,oldBalanceDest,newBalanceDest,isFraud,isUnauthorizedOverdraft";
    const job = await openPaysim();
    const { tasks, log } = await job.attempt({
      input: join(makeFolder({ "export.csv": [header, ...lines].join("\n") }), "export.csv"),
    });
    assert.deepEqual([tasks.gold, tasks.train], ["SUCCESS", "FAILED"]);
    assert.match(log, /All 30 rows are of one class: none is positive/);
    assert.deepEqual(await job.rows("SELECT id, type, diffOrig FROM gold_transactions WHERE step = 0"), [
      ["export.csv:2", "PAYMENT", -20],
    ]);
  });

  it("reaches an F1 of 0.97 on the public PaySim sample", async function () {
    const job = await openPaysim();
    await job.run({ input: publicData(this, "paysim") });
    assert.deepEqual(await job.rows("SELECT count(*), count_if(is_fraud) FROM gold_transactions"), [
      [51_392, 1392],
    ]);
    assert.deepEqual(
      await job.rows("SELECT count(*), count(DISTINCT alpha3_code) FROM country_coordinates"),
      [[261, 251]],
    );
    assert.ok((await job.best("f1")) >= 0.97);
  });
});
