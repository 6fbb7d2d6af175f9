import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { csvFormatRows } from "d3-dsv";
import fc from "fast-check";
import iconv from "iconv-lite";
import { writeFiles } from "../../support/folders.js";
import { openWorkspace } from "./workspace.js";

const clean = `card_number,zip,customer,amount,paid_on,is_fraud
4992346398065154184,01001,José Müller,1234.5,2024-01-31,true
60416207185,90210,"Lee, Ann",-0.25,2024-02-01,false
`;
const expected = [
  {
    card_number: "4992346398065154184",
    zip: "01001",
    customer: "José Müller",
    amount: 1234.5,
    paid_on: "2024-01-31",
    is_fraud: true,
    _rescued_data: null,
  },
  {
    card_number: "60416207185",
    zip: "90210",
    customer: "Lee, Ann",
    amount: -0.25,
    paid_on: "2024-02-01",
    is_fraud: false,
    _rescued_data: null,
  },
];
const delimited = (delimiter) => clean.replace(/,(?! )/g, delimiter);
const dated = (first, second) => clean.replace("2024-01-31", first).replace("2024-02-01", second);
const header = (change) => clean.replace(/.*/, change);

const savedAs = {
  "a clean file": clean,
  "a byte-order mark": `\ufeff${clean}`,
  "UTF-16 with a mark": iconv.encode(clean, "utf-16le", { addBOM: true }),
  "UTF-16 with none": iconv.encode(clean, "utf-16be"),
  "a Windows code page": iconv.encode(clean, "windows-1252"),
  gzip: gzipSync(clean),
  "gzipped UTF-16": gzipSync(iconv.encode(clean, "utf-16le", { addBOM: true })),
  CRLF: clean.replaceAll("\n", "\r\n"),
  CR: clean.replaceAll("\n", "\r"),
  "mixed line endings": clean.replace("\n", "\r\n"),
  "no last line ending": clean.trimEnd(),
  "a closing Ctrl-Z": `${clean}\x1a`,
  tabs: delimited("\t"),
  pipes: delimited("|"),
  "a sep= line": `sep=;\n${delimited(";")}`,
  "semicolons and decimal commas": delimited(";").replace("1234.5", "1.234,50").replace("0.25", "0,25"),
  "thousands separators": clean.replace("1234.5", '"1,234.50"'),
  "spaces between thousands": delimited(";").replace("1234.5", "1\u00a0234,5").replace("0.25", "0,25"),
  "a title": `Card payments, January\n\n${clean}`,
  "a title padded with commas": `Card payments,,,,,\n,,,,,\n${clean}`,
  "blank and all-empty rows": `${clean.replace("true\n", "true\n\n,,,,,\n")},,,,,\n\n`,
  "an all-empty last row": `${clean},,,,,\n`,
  "a delimiter after each line": clean.replaceAll("\n", ",\n"),
  "spaces after the commas": delimited(", "),
  "spaces around plain fields": clean.replace("José Müller", " José Müller ").replace("true", "true "),
  "a header in capitals": header((line) => line.toUpperCase()),
  "a header with spaces": header(" Card Number,Zip ,Customer,Amount,Paid On,Is Fraud?"),
  "True and FALSE": clean.replace("true", "True").replace("false", "FALSE"),
  "yes and no": clean.replace("true", "Yes").replace("false", "no"),
  "the day first": dated("31/01/2024", "01/02/2024"),
  "the month first and short years": dated("1/31/24", "2/1/24"),
  "dates with dots": dated("31.01.2024", "01.02.2024"),
  "dates with dashes": dated("31-01-2024", "01-02-2024"),
  "the year first": dated("2024/01/31", "2024/2/1"),
  "months by name": dated('"January 31st, 2024"', "01-Feb-24"),
};

describe("reading CSV", () => {
  for (const [name, content] of Object.entries(savedAs))
    it(`gives the same table for ${name}`, async () => {
      const { rows, read } = await openWorkspace({ "a.csv": content });
      assert.deepEqual(await rows(read("a.csv")), expected);
    });

  it("reads a folder in which every file is saved another way", async () => {
    const files = Object.values(savedAs).map((content, i) => [`in/${i}.csv`, content]);
    const { rows, read, values } = await openWorkspace({
      ...Object.fromEntries(files),
      "in/_SUCCESS": "",
      "in/.hidden": "x",
    });
    assert.deepEqual(await rows(`SELECT DISTINCT * FROM (${read("in")}) ORDER BY zip`), expected);
    assert.deepEqual(await values(`SELECT count(*) FROM (${read("in/*.csv")})`), [[2 * files.length]]);
  });

  it("does not take a README in the folder for rows", async () => {
    const { rows, read, warnings } = await openWorkspace({
      "in/a.csv": clean,
      "in/README.md": "# Notes\nAsk Bo\n",
    });
    assert.deepEqual(await rows(read("in")), expected);
    assert.match(warnings(), /README\.md was left out/);
  });

  it("reads back any text that a CSV library writes", async () => {
    const { values, read, folder } = await openWorkspace();
    const cell = fc.string({ unit: fc.constantFrom(..."ab\",;\n\t\\'é💳 ") }).map((text) => `<${text}>`);
    const tables = fc.sample(fc.array(fc.tuple(cell, cell), { minLength: 1 }), { seed: 5, numRuns: 40 });
    for (const [i, table] of tables.entries()) {
      writeFiles(folder, { [`${i}.csv`]: csvFormatRows([["a", "b"], ...table]) });
      assert.deepEqual(await values(`SELECT a, b FROM (${read(`${i}.csv`)})`), table);
    }
  });

  it("numbers lines as an editor does, past a title and a line break in quotes", async () => {
    const { save, read, values, quarantined } = await openWorkspace({
      "a.csv": 'Export\n\nid,note,n\n1,"two\nlines",1\n2,x,2,extra\n3,"open,3\n4,y,4\nid,note,n\nTotal,,10\n',
    });
    const written = await save(read("a.csv"), "t");
    assert.deepEqual(await values("SELECT id, note FROM t ORDER BY id"), [
      [1, "two\nlines"],
      [4, "y"],
    ]);
    assert.deepEqual(await quarantined(), [
      ["a.csv", 6, "expected 3 fields but found 4"],
      ["a.csv", 7, "a quote is never closed"],
      ["a.csv", 9, "repeats the header"],
      ["a.csv", 10, "a row of totals"],
    ]);
    assert.equal(written.rows + written.quarantined, 6);
  });

  it("loses no row of a file that is plain but for one line far down", async () => {
    const lines = Array.from({ length: 5000 }, (_, i) => (i === 4000 ? "oops" : `${i},x`));
    const { save, read, quarantined } = await openWorkspace({ "a.csv": `id,note\n${lines.join("\n")}` });
    assert.equal((await save(read("a.csv"), "t")).rows, 4999);
    assert.deepEqual(await quarantined(), [["a.csv", 4002, "expected 2 fields but found 1"]]);
  });

  it("names unnamed and repeated columns, and lines up files whose columns differ", async () => {
    const { rows, read } = await openWorkspace({ "in/1.csv": ",a,A\n7,x,y\n", "in/2.csv": "b,A\nz,w\n" });
    assert.deepEqual(await rows(`SELECT _c0, a, a_2, b FROM (${read("in")}) ORDER BY a`), [
      { _c0: null, a: "w", a_2: null, b: "z" },
      { _c0: 7, a: "x", a_2: "y", b: null },
    ]);
  });

  it("reads a file with no header, in a stated encoding, with its own null", async () => {
    const { values, read } = await openWorkspace({
      "a.txt": iconv.encode("1|Иван\n2|-0- \n", "windows-1251"),
    });
    const options = {
      header: false,
      encoding: "windows-1251",
      nullValues: ["-0-"],
      columns: { id: "int", name: "string" },
    };
    assert.deepEqual(await values(`SELECT id, name FROM (${read("a.txt", options)})`), [
      [1, "Иван"],
      [2, null],
    ]);
  });

  it("lists what it found when a required column is missing", async () => {
    const { rows, read } = await openWorkspace({ "a.csv": "id,Amnt\n1,2\n" });
    await assert.rejects(
      rows(read("a.csv", { columns: { amount: { required: true } } })),
      /a\.csv lacks the required column "amount"\. It has "id", "Amnt"\. Did you mean "Amnt"\?/,
    );
    const aliased = read("a.csv", {
      columns: { amount: { required: true, aliases: ["amnt"] } },
      otherColumns: "rescue",
    });
    assert.deepEqual(await rows(aliased), [{ amount: 2, _rescued_data: '{"id":"1"}' }]);
  });

  const refusals = {
    "a line past the limit": [`a,b\n1,${"x".repeat(5 * 2 ** 20)}\n`, /a\.csv:2: .* limit of 4 MiB/],
    "too many columns": [Array.from({ length: 2001 }, (_, i) => `c${i}`).join(), /limit of 2000/],
    "a web page": ["<!DOCTYPE html><p>Sign in</p>", /holds XML or HTML/],
    "gzip that is cut short": [gzipSync(clean).subarray(0, 60), /gzip data is damaged/],
    "an old Excel file": [Buffer.from("d0cf11e0a1b11ae1", "hex"), /Save it as xlsx or CSV/],
    "an empty file": ["", /holds no records/],
  };
  for (const [name, [content, message]] of Object.entries(refusals))
    it(`refuses ${name}`, async () => {
      const { rows, read } = await openWorkspace({ "a.csv": content });
      await assert.rejects(rows(read("a.csv")), message);
    });

  it("refuses a path with nothing at it, and an option that it does not know", async () => {
    const { rows, read } = await openWorkspace({ "in/_SUCCESS": "" });
    await assert.rejects(rows(read("nowhere.csv")), /There is no file or folder at .*nowhere\.csv/);
    await assert.rejects(rows(read("in")), /There are no files at/);
    assert.throws(() => read("in", { delimeter: ";" }), /Did you mean "delimiter"/);
    assert.throws(() => read("in", { columns: { a: "float" } }), /cannot be read as "float"/);
  });
});
