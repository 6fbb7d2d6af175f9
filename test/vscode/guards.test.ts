import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { makeFolder, writeFiles } from "../support/folders.js";
import { eventually } from "./support/browser.js";
import { startServer } from "./support/server.js";
import { makeShop, shared } from "./support/suite.js";
import { Workbench } from "./support/workbench.js";

describe("Where nothing may or can run", () => {
  it("starts no process in an untrusted workspace, until it is trusted", async () => {
    const leaveMark = 'require("fs").writeFileSync("ran", "");';
    const folder = makeFolder({
      "bundle.yml": "bundle: { name: stranger }\n",
      "note.nb.ts": "console.log(1);\n",
      "node_modules/assay/package.json": JSON.stringify({ name: "assay", bin: { bundle: "dist/bundle.js" } }),
      "node_modules/assay/dist/bundle.js": leaveMark,
      "node_modules/assay/dist/kernel.js": leaveMark,
    });
    const server = await startServer({ trusting: false });
    const code = await Workbench.open(shared.browser, server, folder);
    try {
      await code.view("Jobs").getByText("Assay runs no code in a workspace that is not trusted").waitFor();
      await code.openNotebook("note.nb.ts");
      await code.command("Assay: Run Job");
      await code.notification("not trusted").waitFor();
      assert.ok(!existsSync(join(folder, "ran")));

      await code.view("Jobs").getByRole("button", { name: "Manage Workspace Trust" }).click();
      await code.page
        .locator(".workspace-trust-editor")
        .getByRole("button", { name: /^Trust/ })
        .first()
        .click();
      await eventually(() => assert.ok(existsSync(join(folder, "ran"))));
    } finally {
      await code.close();
      await server.stop();
    }
  });

  it("says what to do when there is no Node", async () => {
    const folder = makeShop();
    writeFiles(folder, {
      ".vscode/settings.json": JSON.stringify({ "assay.nodePath": join(folder, "no-node") }),
    });
    const code = await Workbench.open(shared.browser, shared.server, folder);
    await code.view("Jobs").getByText("Assay needs Node 20.19 or later").waitFor();
    await code.close();
  });
});
