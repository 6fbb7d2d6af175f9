import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Command } from "commander";
import { AssayError } from "../../lakehouse/error.js";
import { CANCEL_FILE, OWNER_FILE } from "../history/folder.js";
import { maybeLiveOwner } from "../history/owner.js";
import { readRun } from "../history/read.js";
import type { GlobalOptions } from "./options.js";
import { openWorkspace } from "./workspace.js";

const PATIENCE_MS = 30_000;

export function define(command: Command): void {
  command
    .description("Stops a run, wherever it was started, and waits for it to end.")
    .argument("[run]", "a run's id (default: the last run)")
    .action(async (wanted: string | undefined) => {
      const { warehouse } = await openWorkspace(command.optsWithGlobals<GlobalOptions>());
      const { folder, progress } = readRun(warehouse, wanted);
      if (progress.state === "RUNNING") writeFileSync(join(folder, CANCEL_FILE), "");
      const deadline = Date.now() + PATIENCE_MS;
      for (let owner; (owner = maybeLiveOwner(join(folder, OWNER_FILE)));) {
        if (Date.now() > deadline)
          throw new AssayError(
            `Run ${progress.id} has not stopped. Its process is ${owner.pid} on ${owner.host}.`,
          );
        await sleep(100);
      }
      console.log(`Run ${progress.id} has ended: ${readRun(warehouse, progress.id).progress.state}.`);
    });
}
