import { randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, rmSync } from "node:fs";
import { rm } from "node:fs/promises";
import { hostname } from "node:os";
import { join } from "node:path";
import { hasCode } from "./error.js";

/** A session's temporary files. They are in the warehouse, which is the one place that every engine can reach. */
export class Scratch {
  private folder?: string;

  constructor(private readonly warehouse: string) {}

  newPath(suffix = ""): string {
    if (!this.folder) {
      const parent = join(this.warehouse, "scratch");
      const host = hostname().replace(/\W/g, "");
      this.folder = join(parent, `${host}-${process.pid}-${randomUUID()}`);
      mkdirSync(this.folder, { recursive: true });
      removeAbandoned(parent, host);
    }
    return join(this.folder, randomUUID() + suffix);
  }

  async remove(): Promise<void> {
    if (this.folder) await rm(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** Clears up after the processes of this machine that were killed. */
function removeAbandoned(parent: string, host: string): void {
  for (const name of readdirSync(parent)) {
    const [owner, pid] = name.split("-");
    if (owner === host && !isRunning(Number(pid)))
      rmSync(join(parent, name), { recursive: true, force: true });
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return !hasCode(error, "ESRCH");
  }
}
