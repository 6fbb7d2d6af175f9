import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { createServer as createTlsServer } from "node:tls";
import { openEngine } from "../../lakehouse/engine.js";
import { parseAddress } from "../../lakehouse/spark/address.js";
import { bundle } from "../support/cli.js";
import { makeFolder } from "../support/folders.js";
import { openLakehouse } from "../support/lakehouse.js";
import { openOnSpark, SPARK } from "./engine.js";

/** It takes every core, so nothing else can run until it is stopped. */
const ENDLESS =
  "SELECT count(reflect('java.lang.Thread', 'sleep', 100 + id % 2)) FROM range(0, 1000000, 1, 256)";
const { target, token = "" } = parseAddress(SPARK);

/** Puts a server of our own in front of Spark. */
async function relay(create) {
  const sockets = [];
  const server = create((client) => {
    const upstream = connect(Number(target.split(":")[1]), "127.0.0.1");
    for (const socket of [client, upstream]) sockets.push(socket.on("error", () => undefined));
    client.pipe(upstream).pipe(client);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const cut = () => [server.close(), sockets.forEach((socket) => socket.destroy())];
  return { port: server.address().port, cut };
}

describe("a connection to Spark", () => {
  it("stops a query on the server when it is interrupted", async () => {
    const { session, value } = await openOnSpark();
    const endless = session.query(ENDLESS);
    setTimeout(() => session.interrupt(), 2000);
    await assert.rejects(endless, /interrupted/);
    assert.equal(await value("SELECT sum(id) FROM range(5)"), 10);
    await session.close();
  });

  it("streams in batches, keeps a sorted copy sorted, and explains errors", async () => {
    const { session, rows } = await openOnSpark();
    const sizes = async (sql) => {
      const all = [];
      for await (const batch of session.stream(sql)) all.push(batch.rows.length);
      return all;
    };
    assert.deepEqual(await sizes("SELECT id FROM range(0, 6, 1, 2)"), [3, 3]);
    assert.deepEqual(await sizes("SELECT 1 WHERE false"), [0]);
    assert.deepEqual(
      await rows(await session.materialize("SELECT id, NULL AS nothing FROM range(3) ORDER BY id DESC")),
      [
        [2, null],
        [1, null],
        [0, null],
      ],
    );
    await assert.rejects(rows("SELECT nmae FROM (SELECT 1 AS name) t"), {
      message: 'There is no column "nmae". Did you mean "name"?',
    });
    await assert.rejects(
      rows("SELECT INTERVAL 1 DAY AS span"),
      /The column span has a type that Assay cannot hold/,
    );
    await session.close();
  });

  it("does not pass one session's settings on to the next", async () => {
    const doubleQuoted = async (setup) => {
      const { session, value } = await openOnSpark();
      await session.query(setup);
      return value('SELECT "a" FROM (SELECT 1 AS a)').finally(() => session.close());
    };
    assert.equal(await doubleQuoted("SET spark.sql.ansi.doubleQuotedIdentifiers = true"), 1);
    assert.equal(await doubleQuoted(""), "a");
  });

  it("names the address when the server is lost", async () => {
    const { port, cut } = await relay(createServer);
    const engine = await openEngine({ engine: `sc://127.0.0.1:${port}/;token=${token}` });
    const { session } = await openLakehouse({ engine });
    const slow = session.query("SELECT reflect('java.lang.Thread', 'sleep', 3000L)");
    await sleep(500);
    cut();
    await assert.rejects(slow, new RegExp(`Lost the connection to Spark at sc://127.0.0.1:${port}: `));
    await session.close();
    await engine.close();
  });

  it("speaks TLS, and only to a server that it trusts", async () => {
    const folder = makeFolder();
    const request =
      "req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=localhost -keyout key.pem -out cert.pem";
    execFileSync("openssl", request.split(" "), { cwd: folder, stdio: "ignore" });
    const [key, cert] = ["key.pem", "cert.pem"].map((name) => readFileSync(join(folder, name)));
    const { port, cut } = await relay((listener) =>
      createTlsServer({ key, cert, ALPNProtocols: ["h2"] }, listener),
    );
    const args = [
      "sql",
      "SELECT version() AS v",
      "-o",
      "csv",
      "--engine",
      `sc://localhost:${port}/;use_ssl=true;token=${token}`,
    ];
    const trusting = await bundle(args, {
      cwd: folder,
      env: { GRPC_DEFAULT_SSL_ROOTS_FILE_PATH: join(folder, "cert.pem") },
    });
    const wary = await bundle(args, { cwd: folder });
    cut();
    assert.match(trusting.stdout, /^v\r?\n4\./, trusting.stderr);
    assert.equal(wary.code, 1);
    assert.match(wary.stderr, /Cannot reach Spark at sc:\/\/localhost:\d+: .*self.signed/);
  });

  it("is refused with a wrong token, which is never shown", async function () {
    if (!token) this.skip();
    const { code, stderr } = await bundle(
      ["sql", "SELECT 1", "--debug", "--engine", `sc://${target}/;token=hunter2`],
      { cwd: makeFolder() },
    );
    assert.equal(code, 1);
    assert.match(stderr, /refused the token/);
    assert.doesNotMatch(stderr, /hunter2/);
  });
});
