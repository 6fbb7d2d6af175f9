import assert from "node:assert/strict";
import { utimesSync } from "node:fs";
import { join } from "node:path";
import { writeFiles } from "../support/folders.js";
import { useKernel } from "../support/kernel.js";
import { notebook } from "../support/notebooks.js";

describe("the kernel's cells", () => {
  const open = useKernel();

  const cases = [
    [
      "a function sees a later assignment",
      ["let n = 1; function get() { return n; }", "n = 2", "get()"],
      "2",
    ],
    [
      "a function sees a later declaration",
      ["const n = 1; const get = () => n;", "const n = 'again'", "get()"],
      "'again'",
    ],
    [
      "a function sees a name that is declared later",
      ["const get = () => later;", "const later = 5", "get()"],
      "5",
    ],
    [
      "a function's assignment reaches later cells",
      ["let n = 0; const bump = () => ++n;", "bump(); bump()", "n"],
      "2",
    ],
    [
      "a function declared again replaces the first for its callers",
      ["function f() { return 1 } function g() { return f() }", "function f() { return 2 }", "g()"],
      "2",
    ],
    [
      "functions are hoisted",
      ["const x = twice(2); function twice(n: number) { return n * 2 }", "[x, twice.name]"],
      "[ 4, 'twice' ]",
    ],
    [
      "destructuring",
      ["const { a, b: [c, ...d], e = 5, ...f } = { a: 1, b: [2, 3], g: 7 }", "[a, c, d, e, f]"],
      "[ 1, 2, [ 3 ], 5, { g: 7 } ]",
    ],
    ["a let with no value forgets the old one", ["let x = 1", "let x", "typeof x"], "'undefined'"],
    ["var in a block or a loop", ["for (var i = 0; i < 3; i++) { var last = i }", "[i, last]"], "[ 3, 2 ]"],
    ["a block's names stay in it", ["{ const hidden = 1 }", "typeof hidden"], "'undefined'"],
    [
      "classes",
      [
        "abstract class A { static n = 1; #p = 2; constructor(public q: number) {} get p() { return this.#p } }",
        "class B extends A {}",
        "[new B(3).p, new B(3).q, B.n, new B(0) instanceof A]",
      ],
      "[ 2, 3, 1, true ]",
    ],
    [
      "enums, declared again",
      ["enum E { A, B }", "enum E { C = 5 }", "const enum F { X = 'x' }", "[E.C, E.A, F.X]"],
      "[ 5, undefined, 'x' ]",
    ],
    [
      "types and exports",
      ["export interface I { a: number } export type T = I; export const i = { a: 1 } satisfies T", "i.a"],
      "1",
    ],
    ["top-level await", ["const n = await new Promise((done) => setTimeout(done, 1, 7))", "n"], "7"],
    [
      "for await",
      ["async function* g() { yield 1; yield 2 }", "let sum = 0; for await (const n of g()) sum += n", "sum"],
      "3",
    ],
    ["a name of the API may be taken", ["const table = 1; const fetch = 2", "table + fetch"], "3"],
    [
      "an import that only a later cell uses",
      ['import { basename } from "node:path"', 'basename("/a/b")'],
      "'b'",
    ],
    ["a dynamic import", ['const { sep } = (await import("node:path")).posix', "sep"], "'/'"],
    ["the API as a module", ['import { sql as query } from "assay"', "query === sql"], "true"],
    ["require", ['require("node:path").posix.sep'], "'/'"],
    ["a declaration has no result", ["const x = 1"], undefined],
    ["lines with no semicolons", ["const a = [1]\nconst b = a\n;[b.length]"], "[ 1 ]"],
  ];
  for (const [name, cells, expected] of cases) {
    it(name, async () => assert.equal(await (await open()).value(...cells), expected));
  }

  it("imports ESM and CommonJS packages, and relative modules with live bindings", async () => {
    const { value } = await open({
      "node_modules/esm/package.json": '{"type": "module", "exports": "./i.js"}',
      "node_modules/esm/i.js": "export default 1; export const two = 2;",
      "node_modules/cjs/index.js": "const e = {}; e.three = 3; module.exports = e;",
      "lib/count.ts":
        'import { step } from "./step.js"; export interface T {} export let n: number = 0; export const bump = () => (n += step);',
      "lib/step.ts": "export const step = 4;",
      "five.json": "5",
    });
    const imports =
      'import one, { two } from "esm"; import { three } from "cjs"; import { bump, n, T } from "./lib/count"; import five from "./five.json";';
    assert.equal(
      await value(imports, "bump()", '[one, two, three, n, five, (await import("./lib/step.ts")).step]'),
      "[ 1, 2, 3, 4, 5, 4 ]",
    );
  });

  it("links cycles and shared modules once, even for imports that run at the same time", async () => {
    const { value } = await open({
      "a.ts": 'import { b } from "./b.ts"; import "./once.ts"; export const a = () => `a${b()}`;',
      "b.ts": 'import "./a.ts"; import { ids } from "./once.ts"; export const b = () => `b${ids.length}`;',
      "c.ts": 'export const { ids } = await import("./once.ts"); export const here = import.meta.filename;',
      "once.ts": "await new Promise((done) => setTimeout(done, 20)); export const ids = [Math.random()];",
    });
    const all =
      'const [{ a }, { ids, here }, once] = await Promise.all(["a", "c", "once"].map((name) => import(`./${name}.ts`)))';
    assert.equal(await value(all, '[a(), ids === once.ids, here.endsWith("c.ts")]'), "[ 'ab1', true, true ]");
  });

  it("imports the user's own JavaScript of either kind, and packages from within a module", async () => {
    const { value } = await open({
      "old.js": "exports.one = require('./older.cjs');",
      "older.cjs": "module.exports = 1;",
      "new.js":
        'import { parse } from "yaml"; import { one } from "./old.js"; export const two = one + parse("1");',
    });
    assert.equal(
      await value('import old from "./old.js"; import { two } from "./new.js"', "[old.one, two]"),
      "[ 1, 2 ]",
    );
  });

  it("survives a garbage collection between linking a module and running it", async () => {
    const { value } = await open({
      "collect.ts": `
        import { setFlagsFromString } from "node:v8";
        import { runInNewContext } from "node:vm";
        setFlagsFromString("--expose-gc");
        runInNewContext("gc")();
        setFlagsFromString("--no-expose-gc");`,
      "later.ts": 'import "./collect.ts"; export { basename } from "node:path";',
    });
    assert.equal(await value('import { basename } from "./later.ts"; basename("/a/b").length'), "1");
  });

  it("picks up a module that was edited", async () => {
    const { value, folder } = await open({
      "a.ts": 'export { n } from "./b.ts";',
      "b.ts": "export const n = 1;",
    });
    assert.equal(await value('import { n } from "./a.ts"', "n"), "1");
    writeFiles(folder, { "b.ts": "export const n = 2;" });
    utimesSync(join(folder, "b.ts"), 1, 1);
    assert.equal(await value("n"), "2");
  });

  it("keeps thousands of lines in order, around a table that takes time to fetch", async () => {
    const { run } = await open();
    const { outputs } = await run(
      "for (let i = 0; i < 20000; i++) { console.log(i); if (i === 9999) display(sql`SELECT 1 AS a`) }",
    );
    const lines = (from) => Array.from({ length: 10000 }, (_, i) => `${from + i}\n`).join("");
    assert.deepEqual(
      outputs.map(({ text }) => text),
      [lines(0), undefined, lines(10000)],
    );
  });

  it("runs %md, %sql with widgets, and %run in the same scope", async () => {
    const { run, value } = await open(
      { "lib/setup.nb.ts": notebook("%md\nNot shown", "const shared = 41") },
      { parameters: { who: "O'Neil" } },
    );
    assert.equal((await run("%md\n# Hi")).displays[0]["text/markdown"], "# Hi");
    assert.match(await value("%sql\nSELECT :who AS who, ':who' AS text"), /O'Neil +:who/);
    assert.equal(await value("%run ./lib/setup", "shared + 1"), "42");
  });

  it("runs tslab's display functions, updating displays included", async () => {
    const { run } = await open();
    const { displays } = await run(
      'import * as tslab from "tslab"; const bar = tslab.newDisplay(); bar.text("0%"); tslab.display.png(new Uint8Array([1])); bar.html("<b>100%</b>")',
    );
    assert.deepEqual(displays, [{ "text/html": "<b>100%</b>" }, { "image/png": "AQ==" }]);
  });

  describe("errors", () => {
    const failure = async (code, files) => {
      const { run, folder } = await open(files);
      const { message, place } = (await run(code, { line: 10 })).failure;
      return `${place.file.replace(folder, "").slice(1)}:${place.line} ${message}`;
    };
    const cases = [
      [
        "a throw, past erased types",
        "interface A {\n  a: 1\n}\nthrow new RangeError('no')",
        /^test.nb.ts:13 RangeError: no$/,
      ],
      ["a syntax error", "1;\nconst = 2", /^test.nb.ts:11 SyntaxError/],
      ["a rejected wait", "1;\nawait Promise.reject(new Error('late'))", /^test.nb.ts:11 Error: late$/],
      [
        "bad SQL",
        "1;\n\nawait sql`SELECT * FROM nowhere`.count()",
        /^test.nb.ts:12 The table main.default.nowhere does not exist/,
      ],
      ["a write that nothing awaits", "1;\nsql`SELECT nope`.saveAsTable('t');\n2", /^test.nb.ts:11 .*nope/s],
      ["a statement that nothing awaits", "1;\nsql`DELETE FROM nowhere`;\n2", /^test.nb.ts:11 .*nowhere/s],
      ["a missing package", '1;\nimport x from "left-out"', /^test.nb.ts:11 .*npm install left-out/],
      ["an unknown magic", "%python\nprint(1)", /^test.nb.ts:10 %python is not a magic/],
      [
        "a module that throws",
        'import { f } from "./m.ts";\nf()',
        /^m.ts:2 Error: deep$/,
        { "m.ts": "export function f(): void {\n  throw new Error('deep');\n}" },
      ],
      ["a module that does not compile", 'import "./m.ts"', /^m.ts:2 SyntaxError/, { "m.ts": "\nconst = 1" }],
      [
        "a notebook that %run reaches",
        "%run ./o",
        /^o.nb.ts:6 Error: inner$/,
        { "o.nb.ts": notebook("1", "throw new Error('inner')") },
      ],
      ["%run in a circle", "%run ./o", /goes in a circle/, { "o.nb.ts": notebook("%run ./o") }],
    ];
    for (const [name, code, expected, files] of cases) {
      it(`places ${name}`, async () => assert.match(await failure(code, files), expected));
    }
  });

  describe("an interrupt keeps the variables", () => {
    const cases = {
      "a busy loop": "while (true) {}",
      "a busy loop after a wait": "await null; while (true) {}",
      "a loop of resolved waits": "for (;;) await null",
      "a wait": "await new Promise(() => {})",
      "a long query": "await sql`SELECT max(a.id * b.id) FROM range(1000000) a, range(10000000) b`.collect()",
    };
    for (const [name, code] of Object.entries(cases)) {
      it(`in ${name}`, async () => {
        const { kernel, run, value } = await open();
        await value("const kept = await sql`SELECT 1`.count()");
        const { failure } = await run(`console.log("started"); ${code}`, {
          onOutput: ({ output }) => output.text && setTimeout(() => kernel.interrupt(), 100),
        });
        assert.match(failure.message, /^Interrupted/);
        assert.equal(await value("kept + await sql`SELECT 1`.count()"), "2");
      });
    }
  });
});
