// Installs Assay outside the checkout, as its users do, and runs it on each supported Node.
import { runSuite } from "./suite.js";

process.exitCode = await runSuite("test/install", process.argv.slice(2), {});
