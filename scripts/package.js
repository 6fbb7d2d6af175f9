// Writes the npm tarball and the extension's .vsix into release/.
import { execSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createVSIX } from "@vscode/vsce";
import manifest from "../extension/package.json" with { type: "json" };
import root from "../package.json" with { type: "json" };
import "./build-extension.js";

const { version } = root;

rmSync("release", { recursive: true, force: true });
mkdirSync("release");
execSync("npm pack --ignore-scripts --loglevel=error --pack-destination release", {
  stdio: ["ignore", "ignore", "inherit"],
});

const staging = mkdtempSync(join(tmpdir(), "assay-vsix-"));
try {
  for (const name of ["dist", "media", "syntaxes", "README.md"])
    cpSync(join("extension", name), join(staging, name), { recursive: true });
  cpSync("LICENSE", join(staging, "LICENSE"));
  writeFileSync(join(staging, "package.json"), JSON.stringify({ ...manifest, version }));
  const packagePath = resolve("release", `assay-${version}.vsix`);
  await createVSIX({ cwd: staging, packagePath, dependencies: false, allowMissingRepository: true });
} finally {
  rmSync(staging, { recursive: true, force: true });
}

console.log(`
Install the extension:   code --install-extension release/assay-${version}.vsix
Install in a workspace:  npm install ${resolve("release", `assay-${version}.tgz`)}`);
