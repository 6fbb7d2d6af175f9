import assert from "node:assert/strict";
import { eventually, PATIENCE_MS } from "./browser.js";

/** A VS Code window, driven as a user would: by its palette, its buttons and its keys. */
export class Workbench {
  page;

  constructor(page) {
    this.page = page;
  }

  static async open(browser, server, folder, options = {}) {
    const permissions = ["clipboard-read", "clipboard-write"];
    const context = await browser.newContext({
      viewport: { width: 1440, height: 900 },
      permissions,
      ...options,
    });
    context.setDefaultTimeout(PATIENCE_MS);
    const workbench = new Workbench(await context.newPage());
    await workbench.page.goto(`${server.address}?folder=${encodeURIComponent(folder)}`);
    await workbench.showSideBar();
    await workbench.status.waitFor();
    return workbench;
  }

  close() {
    return this.page.context().close();
  }

  get status() {
    return this.page.locator('[id="assay.assay-vscode.status"]');
  }

  get activeTab() {
    return this.page.locator(".editor-group-container.active .tab.active");
  }

  press(key) {
    return this.page.keyboard.press(key);
  }

  /** Types into the open quick pick, and takes the item with that text. */
  async pick(typed, text = typed) {
    await this.page.locator(".quick-input-widget input[type=text]").fill(typed);
    await this.page.locator(".quick-input-list .monaco-list-row", { hasText: text }).first().click();
  }

  /** Answers the open input box, which is known by its title. */
  async answer(title, text) {
    await this.page.locator(".quick-input-title", { hasText: title }).waitFor();
    await this.page.locator(".quick-input-widget input[type=text]").fill(text);
    await this.press("Enter");
  }

  /** The palette lists what applies when it opens, so it is opened again until the command does. */
  async command(title) {
    await eventually(async () => {
      await this.page.locator(".command-center-center").click({ timeout: 5000 });
      await this.page.locator(".quick-input-widget input[type=text]").fill(`>${title}`, { timeout: 5000 });
      await this.page
        .locator(".quick-input-list .monaco-list-row", { hasText: title })
        .first()
        .waitFor({ timeout: 5000 })
        .catch(async (error) => {
          await this.press("Escape");
          throw error;
        });
    });
    await this.page.locator(".quick-input-list .monaco-list-row", { hasText: title }).first().click();
  }

  async openFile(name) {
    await this.page.locator(".command-center-center").click();
    await this.pick(name);
    await this.activeTab.filter({ hasText: name }).waitFor();
  }

  async openNotebook(name) {
    await this.openFile(name);
    await this.cells.first().waitFor();
  }

  async closeAll() {
    await this.press("Escape");
    const unsaved = this.page.locator(".tab.dirty");
    for (let left = await unsaved.count(); left > 0; left--) {
      await unsaved.first().click();
      await this.command("View: Revert and Close Editor");
      await eventually(async () => assert.ok((await unsaved.count()) < left));
    }
    await this.command("View: Close All Editors");
    await this.page.locator(".tab").first().waitFor({ state: "detached" });
    if ((await this.page.locator(".notification-toast").count()) > 0)
      await this.command("Notifications: Clear All Notifications");
  }

  get cells() {
    return this.page
      .locator(
        ".notebookOverlay .cell-list-container > .monaco-list > * > .monaco-list-rows > .monaco-list-row",
      )
      .filter({ visible: true });
  }

  cell(text) {
    return this.cells.filter({ hasText: text }).first();
  }

  async focusCells() {
    await this.cells
      .locator(".view-lines")
      .first()
      .click({ position: { x: 300, y: 5 } });
    await this.press("Escape");
  }

  async runCell(text) {
    await this.cell(text)
      .locator(".view-lines")
      .click({ position: { x: 400, y: 5 } });
    await this.press("Control+Enter");
  }

  /** The completion with that text. Typing at a machine's speed can close the list, so it is asked for again. */
  async suggestion(text) {
    const row = this.page.locator(".suggest-widget.visible .monaco-list-row", { hasText: text }).first();
    await eventually(() =>
      row.waitFor({ timeout: 3000 }).catch(async (error) => {
        if (!(await this.page.locator(".suggest-widget.visible").isVisible()))
          await this.press("Control+Space");
        throw error;
      }),
    );
    return row;
  }

  toolbar(label) {
    return this.page
      .locator(".notebook-toolbar-container .action-item", { hasText: label })
      .filter({ visible: true })
      .first()
      .click();
  }

  notification(text) {
    return this.page.locator(".notification-toast", { hasText: text });
  }

  async showSideBar() {
    if (!(await this.view("Jobs").isVisible()))
      await this.page.locator('.activitybar [aria-label^="Assay"]').first().click();
  }

  async showDag(job) {
    await this.row("Jobs", job).click();
    return this.frameWith(`header h1:text-is("${job}")`);
  }

  view(name) {
    return this.page.locator(".pane", { has: this.page.locator(".pane-header .title", { hasText: name }) });
  }

  row(view, text) {
    return this.view(view).locator(".monaco-list-row", { hasText: text }).first();
  }

  async rowAction(view, text, label) {
    await this.row(view, text).hover();
    await this.row(view, text).getByRole("button", { name: label, exact: true }).click();
  }

  /** The frame, among outputs and panels, that shows something matching the selector. */
  frameWith(selector) {
    return eventually(async () => {
      for (const frame of this.page.frames().slice(1).reverse()) {
        const outer = frame.parentFrame()?.parentFrame() && (await frame.parentFrame().frameElement());
        if (
          outer &&
          (await outer.isVisible()) &&
          (await frame.locator(selector).filter({ visible: true }).count()) > 0
        )
          return frame;
      }
      assert.fail(`No frame shows ${selector}`);
    });
  }

  output(text) {
    return this.frameWith(`.output :text(${JSON.stringify(text)})`);
  }
}
