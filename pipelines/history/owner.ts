// Who holds something in the warehouse. A hold ends with its process, so nothing stays locked after a crash.
import { readFileSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { hostname, uptime } from "node:os";
import { hasCode } from "../../lakehouse/error.js";

export interface Owner {
  format: 1;
  pid: number;
  host: string;
  /** Tells the process from a later one with the same id, where the system says when each started. */
  birth?: string;
  job?: string;
  target?: string;
}

/** A process on another machine cannot be asked, so it counts as alive while it keeps touching its file. */
const HEARTBEAT_MS = 5000;
const SILENCE_MS = 60_000;

export function writeOwner(file: string, about: Pick<Owner, "job" | "target">): void {
  const owner: Owner = {
    format: 1,
    pid: process.pid,
    host: hostname(),
    birth: maybeStatus(process.pid)?.birth,
    ...about,
  };
  writeFileSync(file, JSON.stringify(owner));
}

/** Gives a function that stops the heartbeat. */
export function keepTouching(file: string): () => void {
  const timer = setInterval(() => {
    try {
      utimesSync(file, new Date(), new Date());
    } catch {
      // The folder was removed from under the process, and there is nothing left to hold.
    }
  }, HEARTBEAT_MS).unref();
  return () => clearInterval(timer);
}

export function maybeLiveOwner(file: string): Owner | undefined {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats) return undefined;
  let owner: Owner;
  try {
    owner = JSON.parse(readFileSync(file, "utf8")) as Owner;
  } catch {
    return undefined;
  }
  const silence = Date.now() - stats.mtimeMs;
  const alive =
    owner.host === hostname()
      ? silence < uptime() * 1000 + SILENCE_MS && isRunning(owner)
      : silence < SILENCE_MS;
  return alive ? owner : undefined;
}

function isRunning({ pid, birth }: Owner): boolean {
  if (birth !== undefined) {
    const status = maybeStatus(pid);
    return status?.birth === birth && status.state !== "Z";
  }
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return hasCode(error, "EPERM");
  }
}

/** Fields 3 and 22 of Linux's `/proc/<pid>/stat`. */
function maybeStatus(pid: number): { state?: string; birth?: string } | undefined {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, "utf8");
    const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
    return { state: fields[0], birth: fields[19] };
  } catch {
    return undefined;
  }
}
