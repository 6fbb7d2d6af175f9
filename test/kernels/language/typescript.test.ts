import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { globSync } from "tinyglobby";
import { readNotebook } from "../../../kernels/format/read.js";
import { languageHandlers as language } from "../../../kernels/language/requests.js";
import { REPO } from "../../support/cli.js";
import { makeFolder } from "../../support/folders.js";

describe("The TypeScript of a notebook", () => {
  const folder = makeFolder({
    "rates.ts": "/** Per cent. */\nexport const vat = 20;",
    "shared/setup.nb.ts": 'import { vat } from "../rates.js";\nconst fromSetup = vat;',
  });
  const path = join(folder, "book.nb.ts");
  const notebookOf = (sources) => ({
    path,
    cells: sources.map((source) => ({ language: source.startsWith("%") ? "magic" : "typescript", source })),
  });

  /** The cursor stands at the `|`. */
  function question(...sources) {
    const cell = sources.findIndex((source) => source.includes("|"));
    return {
      ...notebookOf(sources.map((source) => source.replace("|", ""))),
      cell,
      offset: sources[cell].indexOf("|"),
    };
  }

  const labels = async (...sources) =>
    (await language.complete(question(...sources))).items.map(({ label }) => label);
  const marked = async (...sources) =>
    (await language.diagnose(notebookOf(sources))).map(({ cell, start, end }) => [
      cell,
      sources[cell].slice(start, end),
    ]);

  it("completes what earlier cells declared, and the notebook API", async () => {
    assert.deepEqual(await labels("const point = { x: 1, y: 2 };", "point.|"), ["x", "y"]);
    assert.ok((await labels('table("t").|')).includes("saveAsTable"));
    assert.ok((await labels("dbutils.widgets.|")).includes("dropdown"));
  });

  it("sees the latest declaration of a name, and looks past a cell that does not parse", async () => {
    assert.deepEqual(await labels("const a = { old: 1 };", "const a = { fresh: 1 };", "if (", "a.|"), [
      "fresh",
    ]);
  });

  it("describes and finds an imported name", async () => {
    const asked = question('import { vat } from "./rates.js";', "v|at");
    assert.match((await language.hover(asked)).documentation, /Per cent/);
    assert.deepEqual(await language.definitions(asked), [
      { file: join(folder, "rates.ts"), line: 2, column: 14 },
    ]);
    assert.deepEqual(await language.definitions(question("const first = 1;", "fir|st")), [
      { cell: 0, offset: 6 },
    ]);
  });

  it("shows which argument is being typed", async () => {
    const { signatures, activeParameter } = await language.signatureHelp(
      question("function add(a: number, b: number) {}", "add(1, |"),
    );
    assert.equal(signatures[0].parameters[activeParameter], "b: number");
  });

  it("marks a type error in its own cell", async () => {
    assert.deepEqual(await marked("const n = 1;", "n.toUpperCase();", "missing;"), [
      [1, "toUpperCase"],
      [2, "missing"],
    ]);
  });

  it("marks nothing that the kernel allows", async () => {
    const cells = [
      'import * as aq from "arquero";\nconst a = 1; class Box {}',
      'import * as aq from "arquero";\nconst a = "again"; class Box { size = a.length }',
      'import { vat } from "./rates.ts";\nexport const total = await Promise.resolve(vat + new Box().size);',
      "for await (const batch of sql`SELECT 1`.batches()) display(aq.from(batch.rows));",
      "%run ./shared/setup",
      "fromSetup.toFixed();",
    ];
    assert.deepEqual(await marked(...cells), []);
  });

  it("tells which frame a cell displays", async () => {
    const displayed = (source) =>
      language.displayedFrame({ ...notebookOf(["const a = table('a');", source]), cell: 1 });
    assert.equal(await displayed("display(a);\nconsole.log(1);"), "a");
    assert.equal(await displayed("const a = read('a.csv');\na"), "a");
    assert.equal(await displayed("display([{ n: 1 }]);"), "createDataFrame([{ n: 1 }])");
    assert.equal(await displayed("display(a);\ndisplay(table('b'));"), null);
  });

  it("notices an edited module", async () => {
    const cells = ['import { size } from "./edited.js";', "size.toFixed();"];
    writeFileSync(join(folder, "edited.ts"), "export const size = 1;");
    assert.deepEqual(await marked(...cells), []);
    writeFileSync(join(folder, "edited.ts"), 'export const size = "large";');
    assert.deepEqual(await marked(...cells), [[1, "toFixed"]]);
  });

  it("marks nothing in the shipped notebooks", async () => {
    const files = globSync("notebooks/**/*.nb.ts", { cwd: REPO, absolute: true });
    assert.ok(files.length > 12);
    const found = [];
    for (const file of files) {
      const problems = await language.diagnose({ path: file, cells: readNotebook(file).cells });
      found.push(
        ...problems.map(({ cell, message }) => `${relative(REPO, file)}, cell ${cell + 1}: ${message}`),
      );
    }
    assert.deepEqual(found, []);
  });
});
