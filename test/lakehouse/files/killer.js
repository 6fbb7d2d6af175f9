// Loaded with --import. It kills its process after the step numbered KILL_AFTER, counting each call that changes a
// file and each DuckDB statement, or just before it removes a path that holds KILL_AT.
import { writeSync } from "node:fs";
import fs from "node:fs/promises";
import { createRequire, syncBuiltinESMExports } from "node:module";

const { KILL_AFTER, KILL_AT } = process.env;
let steps = 0;

function watch(owner, name) {
  const original = owner[name];
  owner[name] = async function (...args) {
    if (KILL_AT && name === "rm" && String(args[0]).includes(KILL_AT)) process.kill(process.pid, "SIGKILL");
    try {
      return await original.apply(this, args);
    } finally {
      if (++steps === Number(KILL_AFTER)) process.kill(process.pid, "SIGKILL");
    }
  };
}

const handle = await fs.open(process.execPath);
await handle.close();
for (const name of ["writeFile", "datasync"]) watch(Object.getPrototypeOf(handle), name);
for (const name of ["mkdir", "writeFile", "copyFile", "link", "rename", "rm"]) watch(fs, name);
watch(createRequire(import.meta.url)("@duckdb/node-api").DuckDBConnection.prototype, "run");
syncBuiltinESMExports();
if (KILL_AFTER === "never") process.on("exit", () => writeSync(2, `steps: ${steps}\n`));
