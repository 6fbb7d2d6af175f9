import { randomUUID } from "node:crypto";
import { mkdirSync, rmSync } from "node:fs";
import { rm } from "node:fs/promises";
import { hostname } from "node:os";
import { join } from "node:path";
import { listNames } from "./delta/log.js";
import { hasCode } from "./error.js";

/** A session's temporary files. They are in the warehouse, which is the one place that every engine can reach. */
export class Scratch {
  private folder?: string;

  constructor(private readonly warehouse: string) {}

  newPath(suffix = ""): string {
    this.folder ??= claimFolder(join(this.warehouse, "scratch"), "session");
    mkdirSync(this.folder, { recursive: true });
    return join(this.folder, randomUUID() + suffix);
  }

  async remove(): Promise<void> {
    if (this.folder) await rm(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** A new path that names this process. Those that killed processes of this machine left beside it are removed. */
export function claimFolder(parent: string, kind: string): string {
  const prefix = `${kind}-${hostname().replace(/\W/g, "")}-`;
  for (const name of listNames(parent)) {
    if (!name.startsWith(prefix) || isRunning(parseInt(name.slice(prefix.length)))) continue;
    try {
      rmSync(join(parent, name), { recursive: true, force: true });
    } catch {
      // It belongs to another user.
    }
  }
  return join(parent, `${prefix}${process.pid}-${randomUUID()}`);
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return !hasCode(error, "ESRCH");
  }
}
