import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { findKernelSpec } from "../../kernels/jupyter/start.js";
import { COMMANDS } from "../../pipelines/cli/commands.js";
import { collectPairs } from "../../pipelines/cli/options.js";
import { bundle, bundleJson, runEvents } from "../support/cli.js";
import { makeFolder } from "../support/folders.js";
import { jobFiles, notebook } from "../support/notebooks.js";

describe("the command line", () => {
  it("has help for every command", async () => {
    const names = Object.values(COMMANDS).flatMap(Object.keys);
    for (const [i, { code, stdout }] of (
      await Promise.all(names.map((name) => bundle(["help", name])))
    ).entries()) {
      assert.equal(code, 0);
      assert.match(stdout, new RegExp(`^Usage: bundle ${names[i]} .*\n\n[A-Z].{20}`));
    }
  });

  it("exits 2 on wrong usage and 1 on bad input, with one sentence and no stack", async () => {
    const cwd = makeFolder(
      jobFiles(
        { a: { code: 'await read(dbutils.widgets.getPath("input")).count()' } },
        { parameters: [{ name: "input" }] },
      ),
    );
    const cases = [
      [["rnu"], 2, /unknown command 'rnu'.*run/s],
      [["run", "job", "--params", "input"], 2, /name=value/],
      [["graph", "-o", "yaml"], 2, /no output format "yaml"/],
      [["run", "jbo"], 1, /^error: There is no job "jbo". Did you mean "job"\?\n$/],
      [
        ["run", "job", "--params", "inptu=1"],
        1,
        /^error: .* no parameter "inptu". Did you mean "input"\?\n$/,
      ],
      [["run", "job", "--params", "input=no such.csv"], 1, /\na.nb.ts:2:\d+: .*no such.csv/],
      [["run", "b.nb.ts"], 1, /b.nb.ts does not exist/],
      [["run", "job", "--engine", "sparc"], 1, /There is no engine "sparc"/],
      [["run", "a.nb.ts", "--kernel", "cobol"], 1, /There is no kernel named "cobol"/],
      [["tables", "--warehouse", "a.nb.ts"], 1, /must be a folder/],
      [["sql", "SELEC 1"], 1, /^error: .*SELEC/],
    ];
    for (const [args, code, pattern] of cases) {
      const result = await bundle(args, { cwd });
      assert.match(result.stderr, pattern);
      assert.doesNotMatch(result.stderr, /\n\s+at /);
      assert.equal(result.code, code, args.join(" "));
    }
    assert.match((await bundle(["run", "jbo", "--debug"], { cwd })).stderr, /\n\s+at /);
  });

  it("splits parameters only at a comma that starts another", () => {
    assert.deepEqual(collectPairs('a=1,b=x, y,c=,d=e=f,"g=1,h=2",i=["a,b=c"],j="k,l=m"', { z: "0" }), {
      z: "0",
      a: "1",
      b: "x, y",
      c: "",
      d: "e=f",
      g: "1,h=2",
      i: '["a,b=c"]',
      j: "k,l=m",
    });
  });

  it("prints only events with -o json, and ends on the documented one", async () => {
    const cwd = makeFolder(
      jobFiles({
        a: {
          code: 'console.log("hi"); require("node:child_process").execSync("echo raw", { stdio: "inherit" })',
        },
      }),
    );
    const { events } = await runEvents(["run", "job"], { cwd });
    assert.deepEqual(events.at(-1), {
      event: "run_finished",
      run_id: "1",
      result: "SUCCESS",
      tasks: { a: "SUCCESS" },
    });
  });

  it("finds the bundle above the working directory, and a typed path from where it was typed", async () => {
    const code =
      'console.log(await dbutils.fs.head(dbutils.widgets.getPath("typed")), await dbutils.fs.head(dbutils.widgets.getPath("default")))';
    const folder = makeFolder({
      ...jobFiles({ a: { code } }, { parameters: [{ name: "typed" }, { name: "default", default: "f" }] }),
      f: "top",
      "sub/f": "sub",
    });
    const { stdout, stderr } = await bundle(["run", "job", "--params", "typed=f"], {
      cwd: join(folder, "sub"),
    });
    assert.match(stdout, /^sub top\n/);
    assert.match(stderr, /bundle report 1/);
    assert.ok(existsSync(join(folder, ".assay/runs/1")));
  });

  it("runs one notebook with no bundle, in either format, and shows the user's stack", async () => {
    const cwd = makeFolder({
      "n.nb.ts": notebook(
        'console.log(dbutils.widgets.get("catalog"), process.argv.slice(2))',
        "%sql\nSELECT :n AS n",
        "function f() { throw new Error('boom') }\nf()",
      ),
    });
    const expected = "x [ '--catalog', 'x' ]\nn\n─\n5\n1 row\n";
    const { code, stdout, stderr } = await bundle(
      ["run", "n.nb.ts", "--params", "n=5", "--", "--catalog", "x"],
      { cwd },
    );
    assert.deepEqual([code, stdout], [1, expected]);
    assert.match(stderr, /^n.nb.ts:11:\d+: Error: boom\n +at f \(n.nb.ts:11/);
    await bundle(["convert", "n.nb.ts"], { cwd });
    assert.equal(
      (await bundle(["run", "n.ipynb", "--params", "n=5", "--", "--catalog", "x"], { cwd })).stdout,
      expected,
    );
  });

  it("warns of a parameter that a notebook never asks for", async () => {
    const cwd = makeFolder({ "n.nb.ts": notebook('dbutils.widgets.text("limit", "1")') });
    const { stderr } = await bundle(["run", "n.nb.ts", "--params", "limti=2,schema=s"], { cwd });
    assert.deepEqual(stderr.match(/warning.*/g), [
      'warning: The notebook has no parameter "limti". Did you mean "limit"?',
    ]);
  });

  it("prints SQL results exactly as JSON, and inert as CSV", async () => {
    const cwd = makeFolder();
    const query =
      "-- a comment\nSELECT 9007199254740993 AS big, -2 AS n, 1.50 AS d, TIMESTAMP '2024-01-02 03:04:05' AS t, '=1+1' AS f, 'a,\"b' AS q, NULL AS z";
    assert.deepEqual(await bundleJson(["sql", query], { cwd }), [
      { big: "9007199254740993", n: -2, d: 1.5, t: "2024-01-02T03:04:05Z", f: "=1+1", q: 'a,"b', z: null },
    ]);
    assert.equal(
      (await bundle(["sql", "-", "-o", "csv"], { cwd, input: query })).stdout,
      `big,n,d,t,f,q,z\n9007199254740993,-2,1.50,2024-01-02T03:04:05Z,'=1+1,"a,""b",\n`,
    );
    const infinite = await bundle(["sql", "SELECT CAST('-Infinity' AS DOUBLE) AS x", "-o", "csv"], { cwd });
    assert.equal(infinite.stdout, "x\n'-Infinity\n");
    assert.deepEqual(await bundleJson(["sql", "SELECT 1 WHERE false"], { cwd }), []);
  });

  it("draws a graph whose names stay text", async () => {
    const cwd = makeFolder(
      jobFiles({
        'a"<b>': { condition_task: { op: "EQUAL_TO", left: 1, right: 1 } },
        end: { code: "1", after: ['a"<b>:true'] },
      }),
    );
    assert.equal(
      (await bundle(["graph", "-o", "mermaid"], { cwd })).stdout,
      'flowchart LR\n  n0["a#34;#60;b#62;"]\n  n1["end"]\n  n0 -->|"true"| n1\n',
    );
  });

  it("makes a minimal workspace that runs, and replaces nothing", async () => {
    const cwd = makeFolder({ ".gitignore": "mine", "README.md": "mine" });
    assert.equal((await bundle(["init", "--minimal"], { cwd })).code, 0);
    assert.deepEqual(
      [".gitignore", "README.md"].map((name) => readFileSync(join(cwd, name), "utf8")),
      ["mine\n.assay/\nnode_modules/\n", "mine"],
    );
    assert.match((await bundle(["init"], { cwd })).stderr, /already has bundle.yml/);
    assert.match(
      (await bundle(["run", "orders"], { cwd })).stdout,
      /silver +SUCCESS .* 5 +1 quarantined[^]*quantity is positive +silver_orders +drop +5 +1/,
    );
    assert.deepEqual(
      (await bundleJson(["sql", "SELECT sales FROM gold_daily_sales ORDER BY ordered_on"], { cwd })).map(
        ({ sales }) => sales,
      ),
      [18, 27, 30.5],
    );
    assert.match((await bundle(["tables"], { cwd })).stdout, /main.shop.silver_orders +5 +5 /);
    assert.match((await bundle(["tables", "silver_orders"], { cwd })).stdout, /amount +decimal\(12,2\)/);
  });

  it("runs a notebook on tslab, with all of a long output, and says how to install it", async () => {
    const cwd = makeFolder({
      "n.nb.ts": notebook(
        'import * as tslab from "tslab"; for (let i = 0; i < 3000; i++) console.log(i); tslab.display.text(tslab.versions.tslab)',
      ),
    });
    const { stdout, stderr } = await bundle(["run", "n.nb.ts", "--kernel", "tslab"], { cwd });
    assert.equal(
      stdout.replace(/1\.0\.\d+\n$/, "end"),
      `${Array.from({ length: 3000 }, (_, i) => `${i}\n`).join("")}end`,
      stderr,
    );
    assert.throws(() => findKernelSpec("tslab", cwd, [cwd]), /npm install tslab/);
  });
});
