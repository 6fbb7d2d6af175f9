// Checks Assay against the Python tools that it must work with. Tests find their Python in ASSAY_TEST_PYTHON.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { ensureEnvironment, root } from "./python.js";
import { runSuite } from "./suite.js";
import { installBrowser } from "./vscode-install.js";

const folder = join(root, "test/interop");
const requirements = readdirSync(folder).filter((name) => /^requirements.*\.txt$/.test(name));
const python = ensureEnvironment(
  "interop",
  requirements.sort().map((name) => join(folder, name)),
);
process.exitCode = await runSuite("test/interop", process.argv.slice(2), {
  ASSAY_TEST_PYTHON: python,
  // Packages are installed without bytecode, so Python must be free to keep what it compiles.
  PYTHONDONTWRITEBYTECODE: "",
  CHROME_PATH: installBrowser(),
});
