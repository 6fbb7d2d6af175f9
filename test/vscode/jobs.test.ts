import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bundle, query, startBundle } from "../support/cli.js";
import { eventually } from "./support/browser.js";
import { makeShop, useWindow } from "./support/suite.js";

describe("Jobs in VS Code", () => {
  let code, folder;
  useWindow(makeShop, async (...opened) => {
    [code, folder] = opened;
  });

  const press = (frame, name) => frame.getByRole("button", { name }).first().click();
  const node = (frame, label) => frame.locator(`.node[aria-label^="${label}"]`);

  /** Gives the function that undoes it. */
  function edit(name, from, to) {
    const before = readFileSync(join(folder, name), "utf8");
    assert.ok(before.includes(from));
    writeFileSync(join(folder, name), before.replace(from, to));
    return () => writeFileSync(join(folder, name), before);
  }

  it("runs up to a task by keyboard, and shows its expectations and tables", async () => {
    const dag = await code.showDag("sales");
    await node(dag, "load, Not run").waitFor();
    await dag.getByRole("button", { name: "Run job" }).focus();
    await code.press("Tab");
    const [load, clean] = [await node(dag, "load").boundingBox(), await node(dag, "clean").boundingBox()];
    await code.press(clean.x > load.x + load.width ? "ArrowRight" : "ArrowDown");
    await code.press("u");
    await node(dag, "clean, Succeeded").getByText("10 failed").waitFor();
    await node(dag, "totals, Not run").waitFor();
    assert.deepEqual((await dag.locator(".details tbody td").allTextContents()).slice(-2), ["90", "10"]);
    await press(dag, "Preview shop.sales.paid_orders");
    await code.frameWith(".preview :text('90 rows')");
  });

  it("jumps to the cell that broke, and repairs the run", async () => {
    const mend = edit(
      "totals.nb.ts",
      'const title = "Sales by region";',
      'const title = "Sales";\nJSON.parse(title);',
    );
    const dag = await code.showDag("sales");
    await press(dag, "Run job");
    await node(dag, "totals, Failed").click();
    await code.activeTab.filter({ hasText: "totals.nb.ts" }).waitFor();
    await code.cell("JSON.parse").and(code.page.locator(".focused")).locator(".squiggly-error").waitFor();
    await dag.getByRole("alert").filter({ hasText: "not valid JSON" }).waitFor();

    mend();
    await press(dag, "Repair");
    await node(dag, "totals, Succeeded").waitFor();
    await code.status.filter({ hasText: "sales: Succeeded" }).waitFor();
  });

  it("marks what an edit made stale, says why, and runs only that", async () => {
    edit("clean.nb.ts", '"cleaned"', '"all clean"');
    const dag = await code.showDag("sales");
    await node(dag, "clean").hover();
    await node(dag, "clean").getByRole("button", { name: "Details and tables" }).click();
    await dag
      .locator(".details")
      .getByText(/Stale: .*clean\.nb\.ts/)
      .waitFor();
    assert.doesNotMatch(await node(dag, "load").getAttribute("aria-label"), /stale/);
    await press(dag, "Run stale (2)");
    await code.row("Runs", "#4").locator(".codicon-pass").waitFor();
    await code.row("Runs", "#4").click();
    await code.row("Runs", "totals").waitFor();
    assert.equal(await code.row("Runs", "load").count(), 0);
  });

  it("opens a past task's outputs and its log", async () => {
    await code.row("Runs", "totals").click();
    await code.frameWith(".chart :text('Sales by region')");
    await code.frameWith(".result :text('1 row')");
    await code.rowAction("Runs", "clean", "Show Log");
    await code.page.locator(".editor-instance .view-line", { hasText: "all clean" }).waitFor();
    await code.rowAction("Runs", "#4", "Show Report");
    await code.frameWith(".report .timeline");
  });

  it("traces a column through the tables", async () => {
    const dag = await code.showDag("sales");
    await press(dag, "Tables");
    await node(dag, "region_totals").click();
    await press(dag, "Trace total");
    await node(dag, "orders, amount").waitFor();
    await node(dag, "paid_orders, amount").waitFor();
  });

  it("runs with parameters, and compares the table's versions", async () => {
    await code.rowAction("Jobs", "sales", "Run Job with Parameters…");
    await code.pick("orders");
    await code.answer("orders", "130");
    await code.pick("Run");
    await code.row("Runs", "#5").locator(".codicon-pass").waitFor();
    await code.rowAction("Catalog", "region_totals", "Compare Table Versions…");
    await code.pick("Version 3");
    await code.page.locator(".quick-input-title", { hasText: "with" }).waitFor();
    await code.pick("Version 2");
    await code.page.locator(".quick-input-widget").getByRole("button", { name: "OK" }).click();
    const diff = await code.frameWith(".diff");
    assert.deepEqual(await diff.locator(".figures li").allTextContents(), [
      "0 added",
      "0 removed",
      "4 changed",
      "0 unchanged",
    ]);
  });

  it("follows a run that was started in a terminal, and cancels it", async () => {
    const dag = await code.showDag("endless");
    const { child, done } = startBundle(["run", "endless"], { cwd: folder });
    process.on("exit", () => child.kill());
    await node(dag, "wait, Running").waitFor();
    await press(dag, "Cancel");
    await node(dag, "wait, Canceled").waitFor();
    assert.equal((await done).code, 1);
  });

  it("runs on the chosen target from a lens in bundle.yml", async () => {
    await code.command("Assay: Choose Target");
    await code.pick("prod");
    await code.page.locator(".statusbar-item", { hasText: "prod" }).waitFor();
    await code.openFile("bundle.yml");
    await code.page.locator(".codelens-decoration a", { hasText: "Run task" }).first().click();
    await code.row("Runs", "#7").locator(".codicon-pass").waitFor();
    assert.deepEqual(await query(join(folder, ".assay"), "SELECT count(*) AS n FROM shop.live.orders"), [
      { n: 100 },
    ]);
  });

  it("completes keys in bundle.yml, and lists a problem at its line", async () => {
    await code.openFile("bundle.yml");
    await code.page.locator(".view-line", { hasText: "layer: gold" }).click();
    await code.page.keyboard.type("\nmax_re");
    await (await code.suggestion("max_retries")).click();
    await code.page.keyboard.type("many");
    await code.press("Control+s");
    await code.status.filter({ hasText: "1 error in the bundle" }).click();
    await code.page.locator(".markers-panel .monaco-list-row", { hasText: /max_retries.*Ln 21/ }).waitFor();
    await code.command("View: Toggle Panel Visibility");
    edit("bundle.yml", "max_retries: many", "max_retries: 1");
    await code.status.filter({ hasNotText: "error" }).waitFor();
  });

  it("redraws when bundle.yml changes, and stays readable at 200 tasks", async () => {
    const dag = await code.showDag("endless");
    const tasks = Array.from({ length: 199 }, (_, i) => {
      const parent = i < 3 ? "wait" : `step_${Math.floor(i / 3) - 1}`;
      return `        - { task_key: step_${i}, depends_on: [{ task_key: ${parent} }], notebook_task: { notebook_path: ./wait.nb.ts } }\n`;
    });
    edit("bundle.yml", "\ntargets:", `${tasks.join("")}\ntargets:`);
    assert.equal((await bundle(["validate"], { cwd: folder })).code, 0);
    await eventually(async () => assert.equal(await dag.locator(".node").count(), 200));
    const isInView = (label) =>
      node(dag, label).evaluate((element) => {
        const { left, top, right, bottom } = element.getBoundingClientRect();
        return left >= 0 && top >= 0 && right <= innerWidth && bottom <= innerHeight;
      });
    assert.ok((await node(dag, "wait").boundingBox()).width > 130);
    await dag.getByLabel("Find by name").fill("step_198");
    await eventually(async () => assert.ok(await isInView("step_198,")));
    await press(dag, "Fit");
    for (const label of ["wait", "step_120,", "step_198,"]) assert.ok(await isInView(label), label);
  });
});
