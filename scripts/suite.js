import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { root } from "./python.js";

/**
 * Runs the tests of a folder that `npm test` leaves out, and returns the exit code. Arguments go on to mocha,
 * and test files among them replace the folder.
 * @param {string} folder
 * @param {string[]} args
 * @param {Record<string, string>} env
 */
export async function runSuite(folder, args, env) {
  const files = args.some((arg) => arg.endsWith(".test.ts")) ? [] : [`${folder}/**/*.test.ts`];
  const options = ["--no-config", "--require", "test/support/environment.ts", "--timeout", "1200000"];
  const mocha = spawn(
    process.execPath,
    ["--import", "tsx", join(root, "node_modules/mocha/bin/mocha.js"), ...options, ...files, ...args],
    {
      cwd: root,
      env: { ...process.env, ...env },
      stdio: "inherit",
    },
  );
  await once(mocha, "exit");
  return mocha.exitCode ?? 1;
}
