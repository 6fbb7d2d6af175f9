import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { strToU8, zipSync } from "fflate";
import iconv from "iconv-lite";
import { writeFiles } from "../../../lakehouse/files/write.js";
import { publicData, writeFiles as putFiles } from "../../support/folders.js";
import { openWorkspace } from "./workspace.js";

describe("reading JSON", () => {
  const first =
    '{"id": 1, "zip": "12345", "card": 4992346398065154184, "paid": "2024-01-31T10:00:00Z", "who": {"name":"Zoë"}}';
  const second = '{"id": 2, "zip": null, "late": true}';
  const expected = [
    {
      id: 1,
      zip: "12345",
      card: "4992346398065154184",
      paid: "2024-01-31T10:00:00Z",
      who: '{"name":"Zoë"}',
      late: null,
      _rescued_data: null,
    },
    { id: 2, zip: null, card: null, paid: null, who: null, late: true, _rescued_data: null },
  ];
  const lines = `${first}\n${second}\n`;
  const indent = (text) => text.replaceAll(", ", ",\n  ").replace("{", "{\n  ");
  const savedAs = {
    "one record a line": lines,
    "CRLF and blank lines": `\r\n${first}\r\n\r\n  ${second}  \r\n`,
    "a byte-order mark": `\ufeff${lines}`,
    "UTF-16": iconv.encode(lines, "utf-16le", { addBOM: true }),
    "a Windows code page": iconv.encode(lines, "windows-1252"),
    gzip: gzipSync(lines),
    "an array on one line": `[${first},${second}]`,
    "an indented array": `[\n${indent(first)},\n${indent(second)}\n]\n`,
    "indented objects": `${indent(first)}\n${indent(second)}`,
    "a key in another case": lines.replace('"id": 2', '"ID": 2'),
  };
  for (const [name, content] of Object.entries(savedAs))
    it(`gives the same table for ${name}`, async () => {
      const { rows, read } = await openWorkspace({ "a.json": content });
      const found = await rows(`SELECT * FROM (${read("a.json")}) ORDER BY id`);
      assert.deepEqual(found, expected);
      assert.deepEqual(Object.keys(found[0]), Object.keys(expected[0]));
    });

  it("quarantines an array's broken records by their position, and warns that it is cut short", async () => {
    const { save, read, quarantined, warnings } = await openWorkspace({
      "a.json": '[{"a": 1}, 5, {"a": oops}, {"a": 2}, {"a": ',
    });
    assert.equal((await save(read("a.json"), "t")).rows, 2);
    assert.deepEqual(await quarantined(), [
      ["a.json", 2, "not a JSON object"],
      ["a.json", 3, "not valid JSON"],
      ["a.json", 5, "not valid JSON"],
    ]);
    assert.match(warnings(), /cut short/);
  });

  it("keeps apart keys that hold quotes, slashes and SQL", async () => {
    const record = { "a/b": 1, "it's": 2, 'x"); DROP TABLE t; --': 3, "${k}": 4, "*": 5 };
    const { values, read } = await openWorkspace({ "a.json": JSON.stringify(record) });
    assert.deepEqual(await values(read("a.json")), [[1, 2, 3, 4, 5, null]]);
  });

  it("refuses a record that is too deep or too long, on the quick path too", async () => {
    const deep = `{"id": "1", "a": ${"[".repeat(100_000)}${"]".repeat(100_000)}}`;
    const long = JSON.stringify({ id: "1", a: "x".repeat(5 * 2 ** 20) });
    const { save, read } = await openWorkspace({
      "deep.json": `{"id": "0"}\n${deep}`,
      "array.json": `[${deep}]`,
      "long.json": `{"id": "0"}\n${long}`,
    });
    const options = { columns: { id: "string" }, otherColumns: "ignore" };
    await assert.rejects(save(read("deep.json", options), "t"), /deep\.json:2: .* limit of 64 levels/);
    await assert.rejects(save(read("array.json", options), "t"), /limit of 64 levels/);
    await assert.rejects(save(read("long.json", options), "t"), /long\.json:2: .* limit of 4 MiB/);
  });
});

describe("reading Parquet", () => {
  const query =
    "SELECT 7 AS Id, '007' AS code, CAST(1.5 AS DECIMAL(4,2)) AS fee, CAST('2024-01-31 10:00:00' AS TIMESTAMP) AS paid, 1 AS flag";

  it("keeps its types, gzipped or misnamed, and converts those that are declared", async () => {
    const { session, folder, read, rows, types } = await openWorkspace();
    await writeFiles(session, query, join(folder, "out"), { format: "parquet" });
    putFiles(folder, { "copy.csv.gz": gzipSync(readFileSync(join(folder, "out/part-00000.parquet"))) });
    for (const path of ["out", "copy.csv.gz"]) {
      assert.deepEqual(await types(read(path)), await types(query));
      assert.deepEqual(await rows(read(path)), await rows(query));
    }
    const declared = read("out", { columns: { flag: "boolean", id: "string" }, otherColumns: "ignore" });
    assert.deepEqual(await rows(declared), [{ flag: true, id: "7", _rescued_data: null }]);
  });

  it("names a damaged file", async () => {
    const { read, rows } = await openWorkspace({ "a.parquet": "PAR1\x15 and no more" });
    await assert.rejects(rows(read("a.parquet")), /a\.parquet/);
  });

  it("reads a Delta table's folder as the table", async () => {
    const { session, save, read, values } = await openWorkspace();
    await save("SELECT 1 AS a", "t");
    await save("SELECT 2 AS a", "t");
    assert.deepEqual(await values(read(session.table("t").location.replace(/.*(?=\.assay)/, ""))), [[2]]);
  });
});

describe("reading xlsx", () => {
  const text = (at, value) => `<c r="${at}" t="inlineStr"><is><t>${value}</t></is></c>`;
  const sheet = (rows) => `<worksheet><sheetData>${rows}</sheetData></worksheet>`;
  const parts = {
    "xl/workbook.xml":
      '<workbook xmlns:r="r"><sheets><sheet name="Payments" r:id="a"/><sheet name="Notes" r:id="b"/></sheets></workbook>',
    "xl/_rels/workbook.xml.rels":
      '<Relationships><Relationship Id="a" Target="one.xml"/><Relationship Id="b" Target="/xl/two.xml"/></Relationships>',
    "xl/styles.xml":
      '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="00000"/></numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/></cellXfs></styleSheet>',
    "xl/sharedStrings.xml": "<sst><si><r><t>Ann </t></r><r><t>&amp; Bo</t></r></si></sst>",
    "xl/one.xml": sheet(`<row r="1">${text("A1", "Payments of 2024")}</row>
      <row r="3">${text("A3", "Name")}${text("B3", "Paid On")}${text("C3", "Zip")}${text("D3", "Amount")}${text("E3", "Ok")}</row>
      <row r="4"><c r="A4" t="s"><v>0</v></c><c r="B4" s="1"><v>45322</v></c><c r="C4" s="2"><v>1001</v></c><c r="D4"><f>0.1+0.2</f><v>0.30000000000000004</v></c><c r="E4" t="b"><v>1</v></c></row>
      <row r="5"><c r="D5"><v>1.234</v></c></row>`),
    "xl/two.xml": sheet(`<row r="1">${text("A1", "note")}</row><row r="2">${text("A2", "hello")}</row>`),
  };
  const workbook = zipSync(
    Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])),
  );

  it("gives what the cells show, and says that there are other sheets", async () => {
    const { read, rows, values, warnings } = await openWorkspace({ "a.xlsx": workbook });
    assert.deepEqual(await rows(read("a.xlsx")), [
      { name: "Ann & Bo", paid_on: "2024-01-31", zip: "01001", amount: 0.3, ok: true, _rescued_data: null },
      { name: null, paid_on: null, zip: null, amount: 1.234, ok: null, _rescued_data: null },
    ]);
    assert.match(warnings(), /"Payments", "Notes"/);
    assert.deepEqual(await values(read("a.xlsx", { sheet: "notes" })), [["hello", null]]);
    await assert.rejects(rows(read("a.xlsx", { sheet: "Fees" })), /no sheet "Fees"/);
  });
});

describe("the public data", () => {
  const counts = {
    "sparkov/sparkov_iso_train_head_5039.csv": 5039,
    "sparkov/sparkov_iso_test_balanced_2144.csv": 2144,
    "sparkov/sparkov_excel_dmy_slash_2362.csv": 2362,
    "sparkov/sparkov_excel_bom_2digit_year_2001.csv": 2001,
    "paysim/paysim_51392.csv": 51392,
    "paysim/countries_codes_and_coordinates.csv": 261,
    "transactions/synthetic_fraud_data_10000.csv": 10000,
    "card-risk/cardholders.csv": 500,
    "card-risk/transactions_2025-02-01.json": 5000,
    "card-risk/transactions_2025-02-02.json": 5000,
    "sanctions/sdn.csv": 8890,
    "sanctions/alt.csv": 11742,
  };
  for (const [name, count] of Object.entries(counts))
    it(`loads ${count} rows of ${name}`, async function () {
      const { save, read, values } = await openWorkspace({ [name]: readFileSync(publicData(this, name)) });
      const { rows, quarantined } = await save(read(name, { header: !name.startsWith("sanctions") }), "t");
      assert.deepEqual([rows, quarantined], [count, 0]);
      assert.deepEqual(await values("SELECT count(_rescued_data) FROM t"), [[0]]);
    });
});
