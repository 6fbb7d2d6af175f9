import assert from "node:assert/strict";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { eventually } from "./support/browser.js";
import { makeShop, useWindow } from "./support/suite.js";

describe("A notebook in VS Code", () => {
  let code, folder;
  useWindow(makeShop, (...opened) => ([code, folder] = opened));

  it("shows its cells and titles, saves without changing a byte, and switches to its source and back", async () => {
    const file = join(folder, "windows.nb.ts");
    const bytes = `\uFEFF${readFileSync(join(folder, "typed.nb.ts"), "utf8")}\n\n`.replaceAll("\n", "\r\n");
    writeFileSync(file, bytes);
    const written = statSync(file).mtimeMs;
    await code.openNotebook("windows.nb.ts");
    await code.frameWith("h1:text('Types')");
    await code.cell("firstName").locator(".codelens-decoration", { hasText: "A customer" }).waitFor();
    await code.cell("SELECT 1").getByText("SQL (Assay)").waitFor();

    await code.cell("SELECT 1").locator(".view-lines").click();
    await code.page.keyboard.type("0");
    await code.press("Backspace");
    await code.press("Control+s");
    await eventually(() => assert.ok(statSync(file).mtimeMs > written));
    assert.equal(readFileSync(file, "utf8"), bytes);

    await code.command("Assay: Switch Between Notebook and Source");
    await code.page.locator(".editor-instance .view-line", { hasText: "// MAGIC %sql" }).waitFor();
    await code.command("Assay: Switch Between Notebook and Source");
    await code.cell("firstName").waitFor();
  });

  it("completes, explains and checks code with what earlier cells declared", async () => {
    await code.openNotebook("typed.nb.ts");
    await code.cell("console.log").locator(".view-lines").click();
    await code.press("End");
    await code.page.keyboard.type("\ncustomer.");
    await (await code.suggestion("visits")).click();
    await code.command("Show or Focus Hover");
    await code.page.locator(".monaco-hover", { hasText: "visits: number" }).waitFor();
    await code.press("Escape");
    await eventually(async () => assert.equal(await code.page.locator(".squiggly-error").count(), 0));

    await code.cell("console.log").locator(".view-lines").click();
    await code.press("Control+End");
    await code.page.keyboard.insertText("\ngreet(customer.visits)");
    await code.command("View: Focus Problems");
    await code.page
      .locator(".markers-panel", { hasText: "'number' is not assignable to parameter of type 'string'" })
      .waitFor();
    await code.command("View: Toggle Panel Visibility");
  });

  it("runs without asking for a kernel, and picks up an edited module", async () => {
    await code.openNotebook("typed.nb.ts");
    await code.toolbar("Run All");
    await code.output("Hello, Ada");
    writeFileSync(
      join(folder, "greeting.ts"),
      "export const greet = (name: string) => `Welcome, ${name}`;\n",
    );
    await code.toolbar("Run All");
    await code.output("Welcome, Ada");
  });

  it("keeps its variables when a loop, a wait or a query is interrupted, and loses them on a restart", async () => {
    await code.openNotebook("stuck.nb.ts");
    await code.runCell("const kept");
    await code.output("declared");
    for (const doing of ["spinning", "waiting", "querying"]) {
      await code.runCell(doing);
      await code.output(doing);
      await code.toolbar("Interrupt");
      await code.cell(doing).locator(".codicon-notebook-state-error").waitFor();
      await code.command("Notebook: Clear All Outputs");
    }
    await code.runCell("forgotten");
    await code.output("still here");
    await code.toolbar("Restart");
    await code.runCell("forgotten");
    await code.output("forgotten");
  });

  it("offers to run the tasks that make a missing table, and then runs the cell again", async () => {
    await code.openNotebook("clean.nb.ts");
    await code.toolbar("Run All");
    await code.notification("shop.sales.orders").getByRole("button", { name: "Run Upstream Tasks" }).click();
    await code.output("cleaned");
  });

  it("completes table and column names in SQL", async () => {
    await code.openNotebook("typed.nb.ts");
    await code.cell("SELECT 1").locator(".view-lines").click();
    await code.page.keyboard.type(" FROM shop.sales.");
    await (await code.suggestion("paid_orders")).click();
    await code.page.keyboard.type(" AS p WHERE p.");
    await code.suggestion("region");
  });

  it("gets its job's parameters, which can be changed", async () => {
    await code.openNotebook("load.nb.ts");
    await code.runCell("getNumber");
    await code.output("loading 100 orders");
    await code.cell("getNumber").getByText("orders: 100").click();
    await code.answer("orders", "12");
    await code.cell("getNumber").getByText("orders: 12").waitFor();
    await code.runCell("getNumber");
    await code.output("loading 12 orders");
  });
});
