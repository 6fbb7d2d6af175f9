import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { bundle } from "../support/cli.js";
import { writeFiles } from "../support/folders.js";
import { PATIENCE_MS } from "./support/browser.js";
import { makeShop, shared } from "./support/suite.js";

describe("bundle report, in a browser with no network", () => {
  let folder, page;
  const surprises = [];

  async function open(name, address = "") {
    await page.goto(pathToFileURL(join(folder, name)) + address);
  }

  before(async () => {
    folder = makeShop();
    const { code, stderr } = await bundle(["run", "sales", "--report", "out/sales.html"], { cwd: folder });
    assert.equal(code, 0, stderr);
    page = await (await shared.browser.newContext({ offline: true })).newPage();
    page.setDefaultTimeout(PATIENCE_MS);
    page.on("pageerror", (error) => surprises.push(error.message));
    page.on("dialog", (dialog) => surprises.push(dialog.message()));
    page.on("requestfinished", (request) => request.isNavigationRequest() || surprises.push(request.url()));
  });
  afterEach(() => assert.deepEqual(surprises, []));
  after(() => page.context().close());

  it("draws the DAG, the timeline and the data quality", async () => {
    await open("out/sales.html");
    await page.locator(".node").first().waitFor();
    assert.deepEqual(await page.locator(".node strong").allTextContents(), ["load", "clean", "totals"]);
    const [load, clean] = await Promise.all(
      [0, 1].map((i) => page.locator(".timeline .span").nth(i).boundingBox()),
    );
    assert.ok(clean.x >= load.x + load.width - 3);
    const counts = await page
      .getByRole("table", { name: "Expectations" })
      .locator("tbody td")
      .allTextContents();
    assert.deepEqual(
      counts.map((text) => text.trim()),
      ["positive_amount", "paid_orders", "quarantine", "90", "10"],
    );
  });

  it("leads from a task to its notebook, where markup stays text and personal data is masked", async () => {
    await open("out/sales.html");
    await page.locator(".node", { hasText: "totals" }).click();
    await page.getByRole("heading", { name: "Totals by region" }).waitFor();
    await page.locator(".code", { hasText: "display.chart" }).waitFor();
    await page.getByRole("cell", { name: "</script><img src=x onerror=alert(1)>" }).waitFor();
    assert.equal(await page.locator("[onerror], [data-ran]").count(), 0);
    assert.doesNotMatch(readFileSync(join(folder, "out/sales.html"), "utf8"), /buyer7@/);
  });

  it("has a dashboard without code, whose charts follow the colour scheme", async () => {
    await open("out/sales.html", "#dashboard");
    await page.locator(".chart .mark-rect path").first().waitFor();
    assert.equal(await page.locator(".chart .mark-rect path").count(), 4);
    assert.equal(await page.locator(".code").count(), 0);
    for (const colorScheme of ["dark", "light"]) {
      await page.emulateMedia({ colorScheme });
      const color = await page
        .locator("h1")
        .first()
        .evaluate((heading) => getComputedStyle(heading).color);
      await page.locator(`.chart text[fill="${color}"]`, { hasText: "Sales by region" }).waitFor();
    }
  });

  it("lists only a chart's own fields in a stacked bar's tooltip", async () => {
    const spec = {
      mark: { type: "bar", tooltip: true },
      encoding: {
        x: { field: "orders", type: "quantitative" },
        color: { field: "size", type: "nominal", scale: { domain: ["small", "large"] } },
      },
    };
    const rows = "SELECT 'small' AS size, 3 AS orders UNION ALL SELECT 'large', 5";
    writeFiles(folder, { "clean.nb.ts": `display.chart(sql\`${rows}\`, ${JSON.stringify(spec)});\n` });
    await bundle(["run", "sales", "--only", "clean", "--report", "stacked.html"], { cwd: folder });
    await open("stacked.html", "#dashboard");
    await page.locator(".chart .mark-rect path").first().hover();
    const tooltip = page.locator("#vg-tooltip-element.visible");
    await tooltip.waitFor();
    assert.deepEqual(await tooltip.locator(".key").allTextContents(), ["orders", "size"]);
  });

  it("shows a failed run's error at its cell", async () => {
    writeFiles(folder, { "clean.nb.ts": 'throw new Error("The till is empty.");\n' });
    await bundle(["run", "sales"], { cwd: folder });
    const { stdout } = await bundle(["report", "--out", "failed.html"], { cwd: folder });
    assert.equal(stdout.trim(), join(folder, "failed.html"));
    await open("failed.html");
    await page.locator(".node", { hasText: "Upstream failed" }).waitFor();
    await page.locator(".node", { hasText: "clean" }).click();
    await page.locator(".cell .error", { hasText: /The till is empty.*clean\.nb\.ts:1/s }).waitFor();
  });
});
