// `npm run screenshots` writes each scene into docs/images, in the theme that the docs show it in.
// `npm run screenshots -- FOLDER` writes every scene in both themes there instead, for looking them over.
import assert from "node:assert/strict";
import { appendFileSync, cpSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { bundle, REPO } from "../support/cli.js";
import { makeFolder } from "../support/folders.js";
import { launchBrowser } from "./support/browser.js";
import { startServer } from "./support/server.js";
import { linkAssay } from "./support/suite.js";
import { Workbench } from "./support/workbench.js";

const JOB = "fraud_data_pipeline";
const [reviewFolder] = process.argv.slice(2);
const folder = join(makeFolder(), "fraud-detection");
for (const name of ["bundle.yml", "jobs", "notebooks"])
  cpSync(join(REPO, name), join(folder, name), { recursive: true });
linkAssay(folder);
for (const args of [
  ["--report", "report.html"],
  ["--stale", "--params", "fraud_rate=0.2"],
]) {
  const { code, stderr } = await bundle(["run", JOB, ...args], { cwd: folder });
  assert.equal(code, 0, stderr);
}
appendFileSync(join(folder, "notebooks", "telecom", "rules.yml"), "\n# Reviewed.\n");

const [browser, server] = await Promise.all([launchBrowser(), startServer()]);
const code = await Workbench.open(browser, server, folder, { viewport: { width: 1500, height: 940 } });
const press = (frame, name) => frame.getByRole("button", { name }).first().click();

async function capture(name, theme, page = code.page) {
  for (const colorScheme of reviewFolder ? ["light", "dark"] : [theme]) {
    await page.emulateMedia({ colorScheme });
    await page.mouse.move(0, 0);
    await page.waitForTimeout(2500);
    const path = reviewFolder
      ? resolve(reviewFolder, `${name}-${colorScheme}.png`)
      : join(REPO, "docs", "images", `${name}.png`);
    await page.screenshot({ path });
  }
}

const dag = await code.showDag(JOB);
await code.row("Jobs", JOB).locator(".monaco-tl-twistie").click();
await dag.getByRole("button", { name: "Run stale" }).waitFor();
await dag.locator(".node", { hasText: "Risk_Engine" }).click({ button: "right" });
await capture("dag", "dark");

await press(dag, "Tables");
await dag.locator('.node[aria-label="gold_app_transactions"]').click();
await press(dag, "Trace distance_from_home_km");
await capture("lineage", "light");

await code.closeAll();
await code.row("Jobs", "Silver_Transactions").click();
await code.focusCells();
await code.toolbar("Run All");
await code.page.locator(".notebook-toolbar-container .action-item", { hasText: "Interrupt" }).waitFor();
await code.page.locator(".notebook-toolbar-container .action-item", { hasText: "Run All" }).waitFor();
await code.focusCells();
await code.command("Notebook: Focus Last Cell");
await code.frameWith(".result button.sort");
const chart = (await code.frameWith(".chart .canvas svg")).locator(".chart");
await code.page.mouse.move(370, 500);
for (let tries = 0; tries < 8; tries++) {
  await code.page.waitForTimeout(500);
  const below = (await chart.boundingBox()).y - 170;
  if (Math.abs(below) > 30) await code.page.mouse.wheel(0, below);
}
await capture("notebook", "light");

await code.closeAll();
await code.command("Assay: Preview Table");
await code.pick("gold_app_transactions");
const table = await code.frameWith(".preview .histogram");
await capture("table", "dark");
await press(table, "Chart");
await table.locator(".chart .canvas svg").waitFor();
await capture("chart-builder", "dark");

await code.command("Assay: Compare Table Versions");
await code.pick("transaction_risk_engine");
await press(code.page.locator(".quick-input-widget"), "OK");
await code.frameWith(".diff");
await capture("compare", "light");

const report = await browser.newPage({ viewport: { width: 1500, height: 1200 } });
for (const view of ["overview", "dashboard"]) {
  await report.goto(`${pathToFileURL(join(folder, "report.html"))}#${view}`);
  await capture(`report-${view}`, "light", report);
}

await browser.close();
await server.stop();
