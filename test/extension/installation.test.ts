import assert from "node:assert/strict";
import { join } from "node:path";
import { findInstallation } from "../../extension/project/installation.js";
import { makeFolder } from "../support/folders.js";

const ours = JSON.stringify({ name: "assay", bin: { bundle: "dist/bundle.js" } });
const settings = { nodePath: process.execPath, packagePath: "" };

describe("The extension's search for Assay", () => {
  it("finds the package above the bundle's folder", async () => {
    const folder = makeFolder({
      "node_modules/assay/package.json": ours,
      "node_modules/assay/dist/bundle.js": "",
    });
    assert.equal(
      (await findInstallation(join(folder, "team", "bundle"), settings)).root,
      join(folder, "node_modules", "assay"),
    );
  });

  it("does not take another package of the same name", async () => {
    const folder = makeFolder({ "other/package.json": '{ "name": "assay" }', "other/dist/bundle.js": "" });
    assert.equal(await findInstallation(folder, { ...settings, packagePath: "other" }), "noAssay");
  });

  it("tells a checkout that is not built, and a missing Node", async () => {
    const folder = makeFolder({ "package.json": ours });
    assert.equal(await findInstallation(folder, settings), "notBuilt");
    assert.equal(await findInstallation(folder, { ...settings, nodePath: join(folder, "node") }), "noNode");
  });
});
