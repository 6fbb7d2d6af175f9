import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { globSync } from "tinyglobby";
import { convertNotebook } from "../../kernels/format/convert.js";
import { readNotebook } from "../../kernels/format/read.js";
import { parseSource, serializeSource } from "../../kernels/format/source.js";
import { REPO } from "../support/cli.js";
import { makeFolder, writeFiles } from "../support/folders.js";

const SOURCE = `// Databricks notebook source
// MAGIC %md
// MAGIC # Title
// MAGIC
// MAGIC Text

// COMMAND ----------

// DBTITLE 1,Large, payments
const a = 1;

// COMMAND ----------

// MAGIC %sql
// MAGIC SELECT 1

// COMMAND ----------

// MAGIC %run ./other
`;

const bare = ({ cells }) =>
  cells.map(({ language, source, title, line }) => ({ language, source, title, line }));

describe("the source format", () => {
  it("gives each cell its language, title and line", () => {
    assert.deepEqual(bare(parseSource(SOURCE)), [
      { language: "markdown", source: "# Title\n\nText", title: undefined, line: 3 },
      { language: "typescript", source: "const a = 1;", title: "Large, payments", line: 10 },
      { language: "sql", source: "SELECT 1", title: undefined, line: 15 },
      { language: "magic", source: "%run ./other", title: undefined, line: 19 },
    ]);
  });

  it("reads the same cells whatever the line ends", () => {
    for (const end of ["\r\n", "\r"])
      assert.deepEqual(bare(parseSource(`\uFEFF${SOURCE.replaceAll("\n", end)}`)), bare(parseSource(SOURCE)));
  });

  it("changes no byte of any text", () => {
    const pieces = [
      "// Databricks notebook source",
      "// COMMAND ----------",
      "// MAGIC %md",
      "// MAGIC %sql ",
      "// MAGIC",
      "// DBTITLE 0,",
      "\n",
      "\n",
      "\r\n",
      "\r",
      " ",
      "\t",
      "x",
      "é",
      "\uFEFF",
    ];
    const texts = fc
      .array(fc.constantFrom(...pieces), { maxLength: 30, size: "max" })
      .map((parts) => parts.join(""));
    fc.assert(
      fc.property(texts, (text) => serializeSource(parseSource(text)) === text),
      { seed: 1, numRuns: 2000 },
    );
  });

  it("changes no byte of a shipped notebook", () => {
    const files = globSync("notebooks/**/*.nb.ts", { cwd: REPO, absolute: true });
    assert.ok(files.length > 12);
    for (const file of files)
      assert.equal(serializeSource(parseSource(readFileSync(file, "utf8"))), readFileSync(file, "utf8"));
  });

  it("rewrites only the cell that was edited", () => {
    const odd = SOURCE.replace("// MAGIC Text\n", "// MAGIC Text  \n\n\n").replaceAll("\n", "\r\n");
    const parsed = parseSource(odd);
    parsed.cells[2].source = "SELECT 2\nFROM t";
    assert.equal(serializeSource(parsed), odd.replace("SELECT 1", "SELECT 2\r\n// MAGIC FROM t"));
  });
});

describe("other notebook files", () => {
  const read = (name, content) => readNotebook(join(makeFolder({ [name]: content }), name));

  it("converts to .ipynb and back to the same text", () => {
    const folder = makeFolder({ "a.nb.ts": SOURCE });
    writeFiles(folder, { "a.ipynb": convertNotebook(join(folder, "a.nb.ts")) });
    const { nbformat, cells } = JSON.parse(readFileSync(join(folder, "a.ipynb"), "utf8"));
    assert.deepEqual(
      [nbformat, cells.map((cell) => cell.cell_type)],
      [4, ["markdown", "code", "code", "code"]],
    );
    assert.equal(convertNotebook(join(folder, "a.ipynb")), SOURCE);
  });

  it("refuses to convert a cell that would come back as two, or a Python notebook", () => {
    const ipynb = (source, language) =>
      JSON.stringify({
        nbformat: 4,
        metadata: { kernelspec: { name: "k", language } },
        cells: [{ cell_type: "code", source }],
      });
    const folder = makeFolder({
      "a.ipynb": ipynb("a\n// COMMAND ----------\nb", "typescript"),
      "b.ipynb": ipynb("1", "python"),
    });
    assert.throws(() => convertNotebook(join(folder, "a.ipynb")), /cell 1: a "\/\/ COMMAND"/);
    assert.throws(() => convertNotebook(join(folder, "b.ipynb")), /is a python notebook/);
  });

  it("makes each statement of a SQL file a cell at its line", () => {
    const { cells } = read("a.sql", "-- first; not a statement\nSELECT ';';\n\nSELECT\n  2;\n-- end\n");
    assert.deepEqual(
      cells.map(({ source, line }) => [source, line]),
      [
        ["SELECT ';'", 2],
        ["SELECT\n  2", 4],
      ],
    );
  });

  it("splits a Python source notebook at its own separators", () => {
    const { cells } = read(
      "a.py",
      "# Databricks notebook source\nx = 1 // 2\n\n# COMMAND ----------\n\n# MAGIC %md\n# MAGIC Hi\n",
    );
    assert.deepEqual(
      cells.map(({ foreignCode, source }) => [foreignCode, source]),
      [
        ["x = 1 // 2", "x = 1 // 2"],
        [undefined, "Hi"],
      ],
    );
  });

  it("reads UTF-16, and names the line of text in any other encoding", () => {
    assert.equal(read("a.nb.ts", Buffer.from("\uFEFF'é'", "utf16le")).cells[0].source, "'é'");
    assert.throws(() => read("a.nb.ts", Buffer.from("1\n'é'", "latin1")), /a\.nb\.ts:2: this is not UTF-8/);
  });

  it("names what is wrong with a broken .ipynb", () => {
    assert.throws(() => read("a.ipynb", '{\n"cells": [,]}'), /a\.ipynb.*not valid JSON/);
    assert.throws(() => read("a.ipynb", '{"nbformat": 3, "worksheets": []}'), /format 3/);
    assert.throws(
      () => read("a.ipynb", '{"cells": [{"cell_type": "code", "source": 5}]}'),
      /cell 1: "source"/,
    );
  });
});
