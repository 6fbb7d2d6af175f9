// Landing files in S3, against moto on loopback.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { createServer, request } from "node:http";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { gzipSync } from "node:zlib";
import { CreateBucketCommand, ListObjectsV2Command, PutObjectCommand, S3Client } from "@aws-sdk/client-s3";
import { bundle, bundleJson, query, runEvents } from "../support/cli.js";
import { makeFolder } from "../support/folders.js";

const MOTO = `
import logging, sys
from moto.server import ThreadedMotoServer
logging.getLogger("werkzeug").setLevel(logging.ERROR)
server = ThreadedMotoServer(ip_address="127.0.0.1", port=0, verbose=False)
server.start()
print(server.get_host_and_port()[1], flush=True)
sys.stdin.read()
`;

/** Every AWS setting is explicit, so that nothing is asked of the machine's own files or metadata service. */
function settings(port) {
  const none = join(makeFolder(), "none");
  return {
    ...Object.fromEntries(
      Object.keys(process.env)
        .filter((name) => name.startsWith("AWS_"))
        .map((name) => [name, undefined]),
    ),
    AWS_ENDPOINT_URL: `http://127.0.0.1:${port}`,
    AWS_ACCESS_KEY_ID: "testing",
    AWS_SECRET_ACCESS_KEY: "testing",
    AWS_EC2_METADATA_DISABLED: "true",
    AWS_CONFIG_FILE: none,
    AWS_SHARED_CREDENTIALS_FILE: none,
  };
}

describe("files in S3", () => {
  let moto, port, client;
  const put = (Key, Body) => client.send(new PutObjectCommand({ Bucket: "bank", Key, Body }));
  const keys = async (Prefix) =>
    (await client.send(new ListObjectsV2Command({ Bucket: "bank", Prefix }))).Contents?.map(
      ({ Key }) => Key,
    ) ?? [];
  const ingest = (cwd, args, env = settings(port)) =>
    bundleJson(["ingest", ...args, "--table", "t"], { cwd, env });

  before(async () => {
    // MOTO_S3_DEFAULT_MAX_KEYS makes each listing take several pages.
    const env = { ...process.env, MOTO_S3_DEFAULT_MAX_KEYS: "3", AWS_EC2_METADATA_DISABLED: "true" };
    moto = spawn(process.env.ASSAY_TEST_PYTHON, ["-c", MOTO], { env, stdio: ["pipe", "pipe", "inherit"] });
    [port] = await once(createInterface(moto.stdout), "line");
    process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = "true";
    const credentials = { accessKeyId: "testing", secretAccessKey: "testing" };
    client = new S3Client({
      endpoint: `http://127.0.0.1:${port}`,
      region: "us-east-1",
      credentials,
      defaultsMode: "standard",
    });
    await client.send(new CreateBucketCommand({ Bucket: "bank" }));
  });

  after(() => {
    client?.destroy();
    moto?.kill();
  });

  it("loads each object once, over several pages, and names it in quarantine", async () => {
    const cwd = makeFolder();
    for (let n = 1; n <= 7; n++) await put(`paged/day=${n}/a b+c.csv`, `id,x\n${n},a\n`);
    await put("paged/_SUCCESS", "done");
    await put("paged-other/a.csv", "id,x\n99,a\n");
    assert.equal((await keys("paged/")).length, 3, "the listing is not paged");
    assert.equal((await ingest(cwd, ["s3://bank/paged"])).files, 7);
    await put("paged/day=8/late.csv.gz", gzipSync("id,x\n8,a\nbroken\n"));
    assert.deepEqual(
      [
        (await ingest(cwd, ["s3://bank/paged/"])).files,
        (await ingest(cwd, ["s3://bank/paged/*/*.gz"])).files,
      ],
      [1, 0],
    );
    const warehouse = join(cwd, ".assay");
    assert.deepEqual(
      await query(warehouse, "SELECT count(*) AS n, sum(id) AS ids, sum(day) AS days FROM t"),
      [{ n: 8, ids: 36, days: 36 }],
    );
    assert.deepEqual(await query(warehouse, "SELECT source_file, line FROM quarantine"), [
      { source_file: "s3://bank/paged/day=8/late.csv.gz", line: 3 },
    ]);
  });

  it("archives to a folder, and to S3 never over another object", async () => {
    const cwd = makeFolder();
    for (const [id, archive] of [
      [1, "s3://bank/done"],
      [2, "s3://bank/done"],
      [3, "done"],
    ]) {
      await put("drop/a é.csv", `id,x\n${id},a\n`);
      assert.equal((await ingest(cwd, ["s3://bank/drop", "--archive", archive])).rows, 1);
    }
    assert.deepEqual(
      [await keys("drop/"), await keys("done/"), readdirSync(join(cwd, "done"))],
      [[], ["done/a é-2.csv", "done/a é.csv"], ["a é.csv"]],
    );
  });

  it("is the landing folder of card_risk_pipeline, on Spark if ASSAY_TEST_SPARK names a server", async () => {
    const folder = makeFolder({ "people.csv": "cardholder_id,reward_points,risk_score\nA,4500,0.15\n" });
    const payment = {
      transaction_id: "1",
      cardholder_id: "A",
      merchant_id: "M",
      transaction_amount: 120.5,
      transaction_status: "SUCCESS",
    };
    await put("cards/transactions_1.json", JSON.stringify([payment]));
    const params = `landing=s3://bank/cards,archive=s3://bank/cards/done,cardholders=${join(folder, "people.csv")}`;
    const run = await runEvents(
      [
        "run",
        "card_risk_pipeline",
        "--warehouse",
        folder,
        "--params",
        params,
        "--engine",
        process.env.ASSAY_TEST_SPARK ?? "duckdb",
      ],
      {
        env: settings(port),
      },
    );
    assert.equal(run.result, "SUCCESS");
    assert.deepEqual(await query(folder, "SELECT * FROM banking.card_risk.cardholder_rewards"), [
      { cardholder_id: "A", reward_points: 4512 },
    ]);
    assert.deepEqual(await keys("cards/"), ["cards/done/transactions_1.json"]);
  });

  it("tries again after a busy answer and after a download that breaks off", async () => {
    await put("flaky/a.csv", `id,x\n${"1,a\n".repeat(1000)}`);
    const faults = ["busy", "pass", "busy", "cut"];
    const proxy = createServer((incoming, outgoing) => {
      const fault = faults.shift();
      if (fault === "busy") return void outgoing.writeHead(503).end("<Error><Code>SlowDown</Code></Error>");
      const { url: path, method, headers } = incoming;
      const forwarded = request({ host: "127.0.0.1", port, path, method, headers }, (answer) => {
        outgoing.writeHead(answer.statusCode, answer.headers);
        if (fault === "cut") outgoing.write("id,x\n1,a\n", () => outgoing.destroy());
        else answer.pipe(outgoing);
      });
      incoming.pipe(forwarded);
    }).listen(0, "127.0.0.1");
    await once(proxy, "listening");
    try {
      const { rows } = await ingest(makeFolder(), ["s3://bank/flaky/a.csv"], settings(proxy.address().port));
      assert.deepEqual([rows, faults], [1000, []]);
    } finally {
      proxy.closeAllConnections();
      proxy.close();
    }
  });

  it("says what is wrong with a bucket, the credentials or a warehouse in S3", async () => {
    const fails = async (args, env, message) => {
      const { code, stderr } = await bundle(["ingest", ...args, "--table", "t"], {
        cwd: makeFolder(),
        env: { ...settings(port), ...env },
      });
      assert.match(stderr, message);
      assert.equal(code, 1);
    };
    await fails(
      ["s3://nowhere/in"],
      {},
      /^error: Cannot read s3:\/\/nowhere\/in: there is no such bucket\.\n$/,
    );
    await fails(
      ["s3://bank/in"],
      { AWS_ACCESS_KEY_ID: undefined, AWS_SECRET_ACCESS_KEY: undefined },
      /no AWS credentials/,
    );
    await fails(["s3://bank/in", "--warehouse", "s3://bank/lake"], {}, /warehouse must be a folder/);
  });
});
