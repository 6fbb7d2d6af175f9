import assert from "node:assert/strict";
import { openWorkspace } from "./workspace.js";

/** A file whose column `v` has these values. */
async function readColumn(texts, options = {}, delimiter = ",") {
  const lines = texts.map((text, i) => `${i + 2}${delimiter}"${text}"`);
  const workspace = await openWorkspace({ "a.csv": `n${delimiter}v\n${lines.join("\n")}\n` });
  const query = workspace.read("a.csv", options);
  const rows = await workspace.rows(`SELECT * FROM (${query}) ORDER BY n`);
  return {
    type: (await workspace.types(query)).v,
    values: rows.map(({ v }) => v),
    rescued: rows.flatMap(({ _rescued_data }) => (_rescued_data ? [JSON.parse(_rescued_data).v] : [])),
    warnings: workspace.warnings(),
  };
}

describe("types that values decide", () => {
  const cases = [
    [["0", "1", ""], "bigint", [0, 1, null]],
    [["1", "2.5", "1e3", "-.5"], "double", [1, 2.5, 1000, -0.5]],
    [["1,234,567", "1,234", "12"], "bigint", [1234567, 1234, 12]],
    [["12", "(1,234.50)", "−3", "5-"], "double", [12, -1234.5, -3, -5]],
    [["1.234", "0,5"], "double", [1234, 0.5]],
    [["1,23,456.5", "1'000.5"], "double", [123456.5, 1000.5]],
    [["true", "0", "1.0", "NO"], "boolean", [true, false, true, false]],
    [
      ["2024-01-31T10:00:00+05:30", "2024-01-31 10:00:00.5", "2024-01-31"],
      "timestamp",
      ["2024-01-31T04:30:00Z", "2024-01-31T10:00:00.500Z", "2024-01-31T00:00:00Z"],
    ],
    [
      ["1/31/24 12:05 AM", "2/1/24 12:05:09 pm", "2/1/24 1:05 PM"],
      "timestamp",
      ["2024-01-31T00:05:00Z", "2024-02-01T12:05:09Z", "2024-02-01T13:05:00Z"],
    ],
    [
      ["Wed, 31 Jan 2024 10:00:00 -0800", "2024-01-31T10:00Z"],
      "timestamp",
      ["2024-01-31T18:00:00Z", "2024-01-31T10:00:00Z"],
    ],
    [["3/19/68", "3/3/49"], "date", ["1968-03-19", "2049-03-03"]],
    [["01.02.2024", "03.04.2024"], "date", ["2024-02-01", "2024-04-03"]],
    [["Sept 5 2024", "5 December 2024"], "date", ["2024-09-05", "2024-12-05"]],
  ];
  for (const [texts, type, values] of cases)
    it(`reads ${texts.join(" | ")} as ${type}`, async () => {
      assert.deepEqual(await readColumn(texts), { type, values, rescued: [], warnings: "" });
    });

  const texts = [
    ["007", "12"],
    ["4111111111111111"],
    ["4992346398065154184.0", "1"],
    ["4,992,346,398,065,154,184"],
    ["(1)"],
    ["+15551234567"],
    ["192.168.100.200"],
    ["555 123 456"],
    ["NO"],
    ["F"],
    ["1.2.10"],
    ["12", "twelve"],
    ["1,5", "2.5"],
    ["$5"],
    ["NA"],
  ];
  for (const values of texts)
    it(`leaves ${values.join(" | ")} as text`, async () => {
      assert.deepEqual(await readColumn(values), { type: "string", values, rescued: [], warnings: "" });
    });

  it("decides from the last row of a large file as much as from the first", async () => {
    const lines = Array.from({ length: 150_000 }, (_, i) => `${i},${i},${i},text`);
    const { read, types } = await openWorkspace({ "a.csv": `a,b,c,d\n${lines.join("\n")}\n1,1.5,007,1\n` });
    assert.deepEqual(await types(read("a.csv")), {
      a: "bigint",
      b: "double",
      c: "string",
      d: "string",
      _rescued_data: "string",
    });
  });

  it("rescues a placeholder and a day that does not exist", async () => {
    assert.deepEqual((await readColumn(["5", "N/A"])).rescued, ["N/A"]);
    assert.deepEqual((await readColumn(["2024-01-31", "2024-02-30"])).rescued, ["2024-02-30"]);
  });

  it("says when day and month cannot be told apart, and takes the option that settles it", async () => {
    const unsettled = await readColumn(["01/02/2024"]);
    assert.deepEqual(unsettled.values, ["01/02/2024"]);
    assert.match(unsettled.warnings, /"v", day and month cannot be told apart.*dateOrder/);
    await assert.rejects(readColumn(["01/02/2024"], { columns: { v: "date" } }), /dateOrder/);
    await assert.rejects(
      readColumn(["13/02/2024", "02/13/2024"], { columns: { v: "date" } }),
      /some dates have the day first/,
    );
    assert.deepEqual((await readColumn(["01/02/2024"], { dateOrder: "dmy" })).values, ["2024-02-01"]);
    assert.deepEqual((await readColumn(["01/02/2024"], { dateOrder: "mdy" })).values, ["2024-01-02"]);
  });

  it("lets one column of a file settle another", async () => {
    const { read, values } = await openWorkspace({
      "a.csv": "paid;born;fee;total\n01/02/2024;19/03/1968;0,5;1.234\n",
    });
    assert.deepEqual(await values(`SELECT paid, total FROM (${read("a.csv")})`), [["2024-02-01", 1234]]);
  });

  it("warns of a guess at 1,234, and takes the option that settles it", async () => {
    const [english, european] = [await readColumn(["1,234"]), await readColumn(["1,234"], {}, ";")];
    assert.deepEqual([english.values, european.values], [[1234], [1.234]]);
    assert.match(english.warnings, /decimalSeparator/);
    assert.deepEqual(await readColumn(["1,234"], { decimalSeparator: "," }), {
      type: "double",
      values: [1.234],
      rescued: [],
      warnings: "",
    });
  });
});

describe("declared types", () => {
  const cases = [
    ["boolean", { True: true, "1": true, "1.0": true, yes: true, N: false, "0": false }, ["2", "maybe"]],
    ["int", { "7": 7, "7.0": 7, "007": 7, "1,000": 1000 }, ["7.5", "1.234", "3000000000", "0x10", "1_000"]],
    ["bigint", { "4992346398065154184": "4992346398065154184" }, ["2.29E+15"]],
    [
      "double",
      { "$1,234.50": 1234.5, "(12.00)": -12, "−3": -3, "5-": -5, "12 €": 12 },
      ["NaN", "5%", "1.2.3"],
    ],
    ["decimal(6,2)", { "120.5": 120.5 }, ["123456.00"]],
    [
      "date",
      { "20240131": "2024-01-31", "2024-01-31 00:00:00": "2024-01-31" },
      ["2024-01-31 10:00:00", "epoch"],
    ],
    [
      "timestamp",
      { "1706695200": "2024-01-31T10:00:00Z", "1706695200500": "2024-01-31T10:00:00.500Z" },
      ["infinity", "2024-01-31 25:00:00", "2024-01-31 10:00:00 EST"],
    ],
  ];
  for (const [type, fitting, misfits] of cases)
    it(`reads ${type}, and rescues what does not fit`, async () => {
      const { values, rescued } = await readColumn([...Object.keys(fitting), ...misfits], {
        columns: { v: type },
      });
      assert.deepEqual(values, [...Object.values(fitting), ...misfits.map(() => null)]);
      assert.deepEqual(rescued, misfits);
    });
});
