import assert from "node:assert/strict";
import { unzipSync } from "fflate";
import { readFileSync } from "node:fs";
import { makeFolder } from "../support/folders.js";
import { eventually } from "./support/browser.js";
import { installTarball, released } from "./support/server.js";
import { useWindow } from "./support/suite.js";

describe("The .vsix", () => {
  it("has a page for each step of the walkthrough, under the step's own title", () => {
    const files = unzipSync(readFileSync(released(".vsix")));
    const read = (name) => Buffer.from(files[`extension/${name}`]).toString();
    for (const { title, media } of JSON.parse(read("package.json")).contributes.walkthroughs[0].steps) {
      assert.ok(read(media.markdown).split("\n")[0].includes(title), title);
    }
  });

  it("holds an icon and its own README, and no native code", () => {
    const names = Object.keys(unzipSync(readFileSync(released(".vsix"))));
    assert.ok(names.includes("extension/media/icon.png"));
    assert.ok(names.some((name) => /^extension\/readme\.md$/i.test(name)));
    assert.deepEqual(
      names.filter((name) => /node_modules|\.(node|so|dll|dylib|wasm|exe)$/.test(name)),
      [],
    );
  });
});

describe("From an empty folder, with the packed tarball", () => {
  let code, folder;
  useWindow(makeFolder, (...opened) => ([code, folder] = opened));

  it("says how to get Assay, and creates a workspace once it is installed", async () => {
    await code.view("Jobs").getByText("Assay is not installed in this workspace").waitFor();
    installTarball(folder);
    await code.view("Jobs").getByRole("button", { name: "Create a Workspace" }).click();
    await code.row("Jobs", "fraud_data_pipeline").waitFor();
  });

  it("runs the whole job from the DAG, and shows it finish", async () => {
    const dag = await code.showDag("fraud_data_pipeline");
    assert.deepEqual(
      new Set(await dag.locator(".tag").allTextContents()),
      new Set(["raw", "bronze", "silver", "gold", "risk"]),
    );
    await dag.getByRole("button", { name: "Run job" }).click();
    await dag.locator(".node", { hasText: "Running" }).first().waitFor();
    await eventually(
      async () => assert.equal(await dag.locator(".node", { hasText: "Succeeded" }).count(), 12),
      220_000,
    );
    await dag.locator(".node", { hasText: "Gold_Transactions" }).getByText("100,000 rows").waitFor();
  });

  it("steps through the silver notebook to a table and a chart, with no false marks", async () => {
    const dag = await code.showDag("fraud_data_pipeline");
    await dag.locator(".node", { hasText: "Silver_Transactions" }).click();
    await code.activeTab.filter({ hasText: "Silver_Transactions" }).waitFor();
    await code.focusCells();
    const count = readFileSync(`${folder}/notebooks/telecom/Silver_Transactions.nb.ts`, "utf8").split(
      "// COMMAND",
    ).length;
    await code.command("Notebook: Focus First Cell");
    for (let cell = 1; cell < count; cell++) await code.press("Shift+Enter");
    await code.press("Control+Enter");
    await code.frameWith(".chart svg .role-mark path");
    await code.frameWith(".grid th:has-text('speed_kmh')");

    // One real error shows that the check has run, and that it found no other.
    await code.cells
      .filter({ hasText: "TypeScript (Assay)" })
      .locator(".view-line", { hasText: /^\);$/ })
      .last()
      .click();
    await code.press("Control+End");
    await code.page.keyboard.insertText("\nundeclared;");
    await code.page.locator('[id="status.problems"]', { hasText: /^\D*1\D+0\D*$/ }).waitFor();
  });

  it("leads from the walkthrough to the course", async () => {
    await code.command("Assay: Open the Course");
    await code.page.locator(".getting-started-step", { hasText: "Exercises" }).click();
    await code.frameWith("h2:has-text('Exercises')");
    await code.page.getByRole("button", { name: "Unwrap bronze" }).click();
    await code.activeTab.filter({ hasText: "1_Unwrap_Bronze.nb.ts" }).waitFor();
  });
});
