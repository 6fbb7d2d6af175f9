import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseAddress } from "../../../lakehouse/spark/address.js";
import { freePort } from "../../../scripts/spark-server.js";
import { bundle } from "../../support/cli.js";
import { makeFolder } from "../../support/folders.js";

describe("a Spark address", () => {
  const parse = (text) => parseAddress(text, {});

  it("has a default port, and settings that are percent-encoded", () => {
    const { name, useTls, token, headers } = parse("sc://[::1]/;token=a%3Bb=;x-cluster=7");
    assert.deepEqual(
      [name, useTls, token, headers],
      ["sc://[::1]:15002", false, "a;b=", { "x-cluster": "7" }],
    );
  });

  it("uses TLS when a token would leave the machine", () => {
    assert.equal(parse("sc://spark.example/;token=t").useTls, true);
    assert.equal(parseAddress("sc://spark.example", { SPARK_CONNECT_AUTHENTICATE_TOKEN: "t" }).useTls, true);
    assert.throws(() => parse("sc://spark.example/;token=t;use_ssl=false"), /needs TLS/);
  });

  it("is not repeated in an error, since it may hold a token", () => {
    for (const text of [
      "sc://user:secret@host",
      "sc://host/?token=secret",
      "sc://host/;secret",
      "sc://host/;token=secret%0A",
      "sc://host:99999/;token=secret",
    ])
      assert.throws(
        () => parse(text),
        ({ name, message }) => name === "AssayError" && !message.includes("secret"),
      );
  });

  it("where nothing listens fails the run, with no local fallback and no trace of the token", async () => {
    const cwd = makeFolder({
      "bundle.yml":
        "bundle: {name: b}\nresources: {jobs: {j: {tasks: [{task_key: a, notebook_task: {notebook_path: a.nb.ts}}]}}}",
      "a.nb.ts": "// Databricks notebook source\nawait sql`SELECT 1 AS n`.saveAsTable('t');\n",
    });
    const address = `sc://127.0.0.1:${await freePort()}`;
    const { code, stdout, stderr } = await bundle(
      ["run", "j", "--debug", "--engine", `${address}/;token=hunter2`],
      { cwd },
    );
    assert.equal(code, 1);
    assert.ok(stderr.includes(`Cannot reach Spark at ${address}: `), stderr);
    const files = readdirSync(join(cwd, ".assay"), { recursive: true, withFileTypes: true }).filter((entry) =>
      entry.isFile(),
    );
    const stored = files.map(({ parentPath, name }) => join(parentPath, name));
    assert.deepEqual(
      stored.filter((path) => path.includes("_delta_log")),
      [],
    );
    assert.doesNotMatch(
      [stdout, stderr, ...stored.map((path) => readFileSync(path, "utf8"))].join(),
      /hunter2/,
    );
  });
});
