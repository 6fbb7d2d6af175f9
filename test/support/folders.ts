import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

const root = realpathSync(mkdtempSync(join(tmpdir(), "assay-test-")));
process.on("exit", () => rmSync(root, { recursive: true, force: true }));

/** A new folder holding these files. Its name has a space and a quote, so every test covers such paths. */
export function makeFolder(files = {}) {
  const folder = mkdtempSync(join(root, "user's files "));
  writeFiles(folder, files);
  return folder;
}

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

/** A path in the public data sets. Where they are absent, the calling test reports itself as skipped. */
export function publicData(test, ...path) {
  if (!process.env.ASSAY_PUBLIC_DATA) test.skip();
  return join(process.env.ASSAY_PUBLIC_DATA, ...path);
}
