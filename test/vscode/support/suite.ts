// One browser and one VS Code server serve every journey.
import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { REPO } from "../../support/cli.js";
import { makeFolder } from "../../support/folders.js";
import { launchBrowser } from "./browser.js";
import { startServer } from "./server.js";
import { Workbench } from "./workbench.js";

export const shared = { browser: undefined, server: undefined };

export const mochaHooks = {
  async beforeAll() {
    [shared.browser, shared.server] = await Promise.all([launchBrowser(), startServer()]);
  },
  async afterAll() {
    await shared.browser?.close();
    await shared.server?.stop();
  },
};

/** A copy of the small bundle in fixtures/shop, with this checkout as its Assay. */
export function makeShop() {
  const folder = makeFolder();
  cpSync(join(REPO, "test", "vscode", "fixtures", "shop"), folder, { recursive: true });
  linkAssay(folder);
  return folder;
}

export function linkAssay(folder) {
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(REPO, join(folder, "node_modules", "assay"));
}

/** Keeps a window open through the calling suite. A failed journey leaves a picture in .cache/failures/. */
export function useWindow(makeWorkspace, onOpen) {
  let code;
  before(async () => {
    const folder = await makeWorkspace();
    code = await Workbench.open(shared.browser, shared.server, folder);
    await onOpen(code, folder);
  });
  afterEach(async function () {
    const { state, title } = this.currentTest;
    if (state === "failed")
      await code.page.screenshot({
        path: join(REPO, ".cache", "failures", `${title.replace(/\W+/g, "-")}.png`),
      });
    await code.closeAll();
  });
  after(() => code?.close());
}
