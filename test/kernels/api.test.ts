import assert from "node:assert/strict";
import { join } from "node:path";
import { TABLE_MIME, VEGA_LITE_MIME } from "../../kernels/protocol.js";
import { useKernel } from "../support/kernel.js";
import { notebook } from "../support/notebooks.js";

const SECRET = 'hunter"2/x';

describe("the notebook API", () => {
  const open = useKernel({ ASSAY_SECRET_BANK_API_KEY: SECRET });

  async function json(code, ...opening) {
    const { printed, failure } = await (
      await open(...opening)
    ).run(code.replace(/([^;\n]*)$/, "console.log(JSON.stringify($1))"));
    assert.equal(failure?.message, undefined);
    return JSON.parse(printed);
  }
  const refusal = async (code, ...opening) => (await (await open(...opening)).run(code)).failure?.message;

  describe("sql", () => {
    it("treats any text as data", async () => {
      const texts = ["'; DROP TABLE t; --", 'a"b`c', "\\", "\\'", "${x}", ":name", "é😀\n", ""];
      const code = `const rows = []; for (const text of ${JSON.stringify(texts)}) rows.push((await sql\`SELECT \${text} AS t\`.first()).t);\nrows`;
      assert.deepEqual(await json(code), texts);
    });

    it("takes numbers, dates, nulls, lists, names, fragments and frames", async () => {
      const code = [
        "const inner = sql`SELECT id FROM range(5) -- all`; const big = sql.fragment`id > ${1} -- large`",
        "await sql`SELECT 1 -${-2} AS ${sql.id('a `b')}, ${0.1} + ${0.2} AS c, ${new Date(0)} AS d, ${null} IS NULL AS e, count(*) AS f, count_if(id IN ${[]}) AS g FROM ${inner} WHERE ${big} AND id IN (${[1, 2, 3]})`.first()",
      ].join("\n");
      assert.deepEqual(await json(code), {
        "a `b": 3,
        c: 0.3,
        d: "1970-01-01T00:00:00.000Z",
        e: true,
        f: 2,
        g: 0,
      });
    });

    it("refuses a hole inside quotes, undefined, and a plain call", async () => {
      assert.match(await refusal("sql`SELECT '${1}'`"), /cannot stand inside quotes/);
      assert.match(await refusal("sql`SELECT ${undefined}`"), /undefined cannot be a value/);
      assert.match(await refusal("sql('SELECT 1')"), /template tag/);
    });

    it("runs statements in order, awaited or not, and lets a failure be caught", async () => {
      const code = [
        "sql`CREATE TABLE t AS SELECT 1 AS a`; sql`INSERT INTO t VALUES (2); INSERT INTO t VALUES (3)`",
        "let caught; try { await sql`DELETE FROM nowhere` } catch (error) { caught = error.name }",
        "await sql`SHOW TBLPROPERTIES nowhere`.collect().catch(() => {})",
        ";[await table('t').count(), await table('t', { version: 0 }).count(), caught]",
      ].join("\n");
      assert.deepEqual(await json(code), [3, 1, "AssayError"]);
    });

    it("looks unqualified names up in the catalog and schema parameters", async () => {
      const code = "(await sql`SELECT 1 AS a`.saveAsTable('t')).table";
      assert.equal(await json(code, {}, { parameters: { catalog: "c", schema: "s" } }), "c.s.t");
    });
  });

  describe("frames", () => {
    it("gives exact values for what a double cannot hold", async () => {
      const { value } = await open();
      const row = await value(
        "await sql`SELECT 9007199254740993 AS a, 5L AS b, 12345678901234567.89 AS c`.first()",
      );
      assert.equal(row, "{ a: 9007199254740993n, b: 5, c: '12345678901234567.89' }");
    });

    it("goes to arquero and back into a table", async () => {
      const code = [
        "const t = (await sql`SELECT id, id % 2 AS k FROM range(5)`.toArquero()).groupby('k').count()",
        "await createDataFrame(t).saveAsTable('counts')",
        "await sql`SELECT * FROM counts ORDER BY k`.collect()",
      ].join("\n");
      assert.deepEqual(await json(code), [
        { k: 0, count: 3 },
        { k: 1, count: 2 },
      ]);
    });

    it("reads a file beside the notebook", async () => {
      assert.deepEqual(await json("(await read('a.csv').first()).code", { "a.csv": "code\n007\n" }), "007");
    });
  });

  describe("display", () => {
    it("sends one page of a large table, with HTML and text forms in which values stay text", async () => {
      const { displays } = await (
        await open()
      ).run("display(sql`SELECT id, '<img onerror=x>' AS s, NULL AS n FROM range(1000000) ORDER BY id`)");
      const [{ [TABLE_MIME]: table, "text/html": html, "text/plain": text }] = displays;
      assert.deepEqual(
        [table.totalRows, table.rows.length, table.rows[0]],
        [1_000_000, 100, ["0", "<img onerror=x>", null]],
      );
      assert.doesNotMatch(html, /<img/);
      assert.match(text, /First 20 of 1,000,000 rows/);
    });

    it("puts a frame's rows into a chart, and says when they are a sample", async () => {
      const { displays } = await (
        await open()
      ).run(
        "for (const n of [2, 10001]) display({ mark: 'bar', data: sql`SELECT id FROM range(${n}) ORDER BY id`, encoding: {} })",
      );
      const [small, large] = displays.map((data) => data[VEGA_LITE_MIME]);
      assert.deepEqual([small.data, small.title], [{ values: [{ id: 0 }, { id: 1 }] }, undefined]);
      assert.match(large.title.subtitle[0], /first 10,000 of 10,001 rows/);
    });
  });

  describe("personal data", () => {
    const SAVE =
      "await sql`SELECT '4111111111111111' AS card, 'Ada' AS name, CAST(NULL AS STRING) AS email, 5 AS amount`.saveAsTable('p', { tags: { card: 'personal', name: 'personal', email: 'personal' } });";
    const shown = async (code, context) =>
      (await (await open({}, context)).run(SAVE + code)).displays[0][TABLE_MIME].rows[0];

    it("is masked on display, also under another name or in an expression", async () => {
      assert.deepEqual(await shown("display(table('p'))"), ["••••1111", "••••", null, "5"]);
      assert.deepEqual(
        await shown(
          "display(sql`WITH c AS (SELECT upper(name) AS who, amount FROM p) SELECT who, amount, amount FROM c`)",
        ),
        ["••••", "5", "5"],
      );
    });

    it("stays masked in a cached frame, an arquero table and a chart", async () => {
      assert.equal((await shown("display(await table('p').cache())"))[1], "••••");
      assert.equal((await shown("display(await table('p').toArquero())"))[1], "••••");
      const { outputs } = await (await open()).run(`${SAVE} display.chart(table('p'), { mark: 'bar' })`);
      assert.doesNotMatch(JSON.stringify(outputs), /Ada|41111/);
    });

    it("is given by collect, and shown on request", async () => {
      assert.equal(await json(`${SAVE}(await table('p').first()).name`), "Ada");
      assert.equal((await shown("display(table('p'), { reveal: true })"))[1], "Ada");
      assert.equal((await shown("display(table('p'))", { showPersonalData: true }))[1], "Ada");
    });
  });

  describe("dbutils", () => {
    it("lets a parameter win over a widget's default, and checks it", async () => {
      const declare = "dbutils.widgets.text('a', 'x'); dbutils.widgets.dropdown('b', 'y', ['y', 'z']);";
      assert.deepEqual(await json(`${declare}dbutils.widgets.getAll()`, {}, { parameters: { a: "given" } }), {
        a: "given",
        b: "y",
      });
      assert.match(
        await refusal(`${declare}dbutils.widgets.get('b')`, {}, { parameters: { b: "q" } }),
        /"b" must be one of y, z/,
      );
      assert.match(
        await refusal("dbutils.widgets.getNumber('n')", {}, { parameters: { n: "0x10" } }),
        /"n" must be a number/,
      );
    });

    it("works on files in a volume, and stays inside it", async () => {
      const code =
        "const { fs } = dbutils; await fs.put('/Volumes/c/s/v/a.txt', 'hi'); await fs.mv('/Volumes/c/s/v/a.txt', '/Volumes/c/s/v/d/b.txt');[(await fs.ls('/Volumes/c/s/v/d'))[0].path, await fs.head('/Volumes/c/s/v/d/b.txt')]";
      assert.deepEqual(await json(code), ["/Volumes/c/s/v/d/b.txt", "hi"]);
      assert.match(await refusal("await dbutils.fs.rm('/Volumes/c/s/v/../w', true)"), /outside its volume/);
    });

    it("runs another notebook for its exit value", async () => {
      const files = {
        "child.nb.ts": notebook(
          "dbutils.notebook.exit(dbutils.widgets.get('n') + '!')",
          "throw new Error('not reached')",
        ),
      };
      assert.equal(await json("await dbutils.notebook.run('./child', 0, { n: '1' })", files), "1!");
    });

    it("redacts a secret in logs, results, tables and errors", async () => {
      const { run } = await open();
      const result = await run(
        "const s = dbutils.secrets.get('bank', 'api-key'); console.log(s, JSON.stringify({ s })); display(sql`SELECT ${s} AS s`); display(sql`SELECT ${'x'.repeat(55) + s} AS s`); await table('t').count().catch(() => {}); throw new Error(s)",
      );
      assert.doesNotMatch(JSON.stringify(result), /hunt/);
      assert.equal(result.failure.message, "Error: [REDACTED]");
    });
  });

  it("reports the parameters, modules and files that a cell used", async () => {
    const files = {
      "m.ts": 'import { readFileSync } from "node:fs"; export const text = readFileSync("a.txt", "utf8");',
      "a.txt": "",
      "b.txt": "",
    };
    const { run, folder } = await open(files, { parameters: { used: "1", unused: "2" } });
    const { used } = await run(
      'import "./m.ts"; import fs from "node:fs/promises"; await fs.readFile("b.txt"); dbutils.widgets.get("used")',
    );
    assert.deepEqual(used.parameters, ["used"]);
    assert.deepEqual(
      used.files.sort(),
      ["a.txt", "b.txt", "m.ts"].map((name) => join(folder, name)),
    );
  });
});
