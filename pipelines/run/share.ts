import { availableParallelism, totalmem } from "node:os";
import { AssayError } from "../../lakehouse/error.js";
import type { Task } from "../bundle/model.js";
import { countLanes } from "../plan/order.js";

/** How a run divides the machine: this many notebooks at once, each with these threads and this memory. */
export interface Share {
  slots: number;
  threads: number;
  memoryBytes: number;
}

export interface Machine {
  cores: number;
  memoryBytes: number;
}

const GIB = 2 ** 30;
/** DuckDB's guidance is 125 MB a thread at the very least, and much more for joins. */
const BYTES_PER_THREAD = GIB / 4;

function thisMachine(): Machine {
  return {
    cores: availableParallelism(),
    memoryBytes: Math.min(totalmem(), process.constrainedMemory() || Infinity),
  };
}

/**
 * Memory is divided, since it cannot be lent. Cores are not: each engine may use them all, and the system
 * shares them out, so a task that outlasts its siblings speeds up.
 */
export function divideMachine(
  tasks: Task[],
  limits: { memoryBytes?: number; parallel?: number },
  machine = thisMachine(),
): Share {
  const memory = limits.memoryBytes ?? machine.memoryBytes * 0.6;
  const fanOut = tasks.reduce(
    (sum, { action }) => sum + (action.kind === "for_each" ? action.concurrency - 1 : 0),
    0,
  );
  const wanted = tasks.some(({ action }) => action.kind === "run_job")
    ? Infinity
    : countLanes(tasks) + fanOut;
  const allowed =
    limits.parallel ?? Math.min(Math.max(4, Math.min(machine.cores, 8)), Math.floor(memory / GIB));
  const slots = Math.max(1, Math.min(wanted, allowed));
  return shareOf(memory, slots, machine);
}

/** The share of a notebook that no other can run beside. */
export function undivided({ slots, memoryBytes }: Share, machine = thisMachine()): Share {
  return shareOf(slots * memoryBytes, 1, machine);
}

function shareOf(memory: number, slots: number, machine: Machine): Share {
  const memoryBytes = Math.floor(memory / slots);
  return {
    slots,
    memoryBytes,
    threads: Math.max(1, Math.min(machine.cores, Math.floor(memoryBytes / BYTES_PER_THREAD))),
  };
}

/** Reads a size such as `2GiB` or `500 MB`. */
export function parseMemory(text: string): number {
  const [, amount, prefix = "", binary] = /^(\d+(?:\.\d+)?)\s*([MGT])(i)?B?$/i.exec(text.trim()) ?? [];
  const bytes = Number(amount) * (binary ? 1024 : 1000) ** ("KMGT".indexOf(prefix.toUpperCase()) + 1);
  if (bytes >= 64e6) return Math.floor(bytes);
  throw new AssayError(`The memory setting "${text}" is not a size of at least 64MB, such as 2GiB.`);
}
