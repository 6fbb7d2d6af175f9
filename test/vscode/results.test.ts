import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { bundle } from "../support/cli.js";
import { eventually } from "./support/browser.js";
import { makeShop, useWindow } from "./support/suite.js";

describe("A result in VS Code", () => {
  let code, folder;
  useWindow(makeShop, (...opened) => ([code, folder] = opened));

  async function show(notebook) {
    await code.openNotebook(notebook);
    await code.toolbar("Run All");
    return code.frameWith(".result button.sort");
  }

  const press = (frame, name) => frame.getByRole("button", { name, exact: true }).click();
  const firstRow = (frame) => frame.locator(".grid tbody tr").first().locator("td").allTextContents();

  async function acceptSave(name) {
    const dialog = code.page.locator(".quick-input-widget");
    await dialog.locator(".monaco-list-row", { hasText: "bundle.yml" }).waitFor();
    await eventually(async () =>
      assert.equal(await dialog.locator("input[type=text]").inputValue(), join(folder, name)),
    );
    await dialog.getByRole("button", { name: "OK" }).click();
    return eventually(() => {
      const bytes = readFileSync(join(folder, name));
      assert.ok(bytes.length > 0);
      return bytes;
    });
  }

  it("sorts, filters, pages and profiles a million rows, a page at a time", async () => {
    const frame = await show("large.nb.ts");
    await frame.getByText("1–100 of 1,000,000 rows").waitFor();
    assert.equal(await frame.locator(".grid tbody tr").count(), 100);
    await frame.locator("th", { hasText: "price" }).getByText("25% null").waitFor();
    await frame.locator("th", { hasText: "team" }).getByText("5 distinct").waitFor();

    await press(frame, "Sort by id");
    await frame.locator("[aria-sort=ascending]").waitFor();
    await press(frame, "Sort by id");
    await eventually(async () =>
      assert.deepEqual(await firstRow(frame), [
        "999999",
        String((999999 * 7919) % 1000003),
        "group 4",
        "9999.99",
      ]),
    );

    await press(frame, "Filter team");
    await frame.getByLabel("Value").fill("group 2");
    await press(frame, "Apply");
    await frame.getByText("1–100 of 200,000 rows, filtered from 1,000,000").waitFor();
    await press(frame, "Last page");
    await frame.getByText("199,901–200,000 of").waitFor();
    assert.equal((await firstRow(frame))[0], String(2 + 5 * 99));
  });

  it("shows exact values, keeps markup as text, and copies and exports with formulas inert", async () => {
    const frame = await show("values.nb.ts");
    assert.deepEqual(await firstRow(frame), [
      "9007199254740993",
      "12.50",
      "null",
      "<img src=x onerror=alert(1)>",
      "=1+1",
    ]);
    assert.deepEqual(await frame.locator(".type").allTextContents(), [
      "bigint",
      "decimal(38,2)",
      "string",
      "string",
      "string",
    ]);
    assert.equal(await frame.locator(".result img").count(), 0);
    assert.equal(await frame.locator("td .null").count(), 1);

    await press(frame, "Copy");
    await eventually(async () =>
      assert.match(
        await code.page.evaluate(() => navigator.clipboard.readText()),
        /\t12\.50\t\t<img.*\t'=1\+1$/,
      ),
    );
    await press(frame, "Export CSV");
    assert.equal(
      String(await acceptSave("result.csv")),
      "\uFEFFbig,exact,absent,markup,formula\r\n9007199254740993,12.50,,<img src=x onerror=alert(1)>,'=1+1\r\n",
    );
  });

  it("turns into a chart of all its rows, which has tooltips, saves, and becomes a cell", async () => {
    const frame = await show("large.nb.ts");
    await press(frame, "Chart");
    await frame.getByLabel("Value", { exact: true }).selectOption("count of rows");
    await frame.locator('.chart path[aria-label*="row_count: 200000"]').first().hover();
    await frame.locator("#vg-tooltip-element.visible", { hasText: "200000" }).waitFor();
    await press(frame, "Save as SVG");
    assert.match(String(await acceptSave("chart.svg")), /^<svg.*group 4/s);
    await frame.locator(".chart").hover();
    await press(frame, "Save as PNG");
    assert.equal((await acceptSave("chart.png")).toString("latin1", 1, 4), "PNG");

    await frame.getByLabel("Chart type").selectOption("scatter");
    await frame.getByText("A random sample of 5,000 of 1,000,000 rows").waitFor();
    await frame.getByLabel("Chart type").selectOption("histogram");
    await frame.locator(".chart").getByText("row_count").waitFor();
    await press(frame, "Insert as code");
    await code.cell("display.chart").waitFor();
    await code.frameWith(".assay > .chart .mark-rect path");
  });

  it("masks personal data until asked to show it", async () => {
    await bundle(["run", "sales", "--only", "load"], { cwd: folder });
    await code.row("Catalog", "orders").click();
    const frame = await code.frameWith(".preview button.sort");
    assert.doesNotMatch(await frame.locator(".grid").textContent(), /buyer7@/);
    await press(frame, "Show personal data");
    await frame.getByRole("cell", { name: "buyer7@example.com" }).waitFor();
    await press(frame, "Mask personal data");
    await frame.getByRole("cell", { name: "buyer7@example.com" }).waitFor({ state: "detached" });
  });
});
