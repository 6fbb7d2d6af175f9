import { appendFileSync, closeSync, existsSync, openSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createRedact, type Redact } from "../../kernels/secrets.js";
import type { RunEvent } from "../run/events.js";
import { addNumbered } from "./numbered.js";
import { keepTouching, type Owner, writeOwner } from "./owner.js";
import { toFileName } from "./stored.js";

export const EVENTS_FILE = "events.ndjson";
/** Present while the run goes on, and for good if its process died. */
export const OWNER_FILE = "owner.json";
/** Any process may create it to stop the run. Unlike a signal, that works on Windows too. */
export const CANCEL_FILE = "cancel";

const CANCEL_POLL_MS = 200;

export function runsFolder(warehouse: string): string {
  return join(warehouse, "runs");
}

/** The folder `runs/<id>` of a run that this process holds. */
export class RunFolder {
  readonly path: string;
  private readonly redact: Redact = createRedact();
  private readonly stopTouching: () => void;
  private events?: number;
  private poll?: NodeJS.Timeout;

  private constructor(
    readonly warehouse: string,
    readonly id: string,
    readonly about: Pick<Owner, "job" | "target">,
  ) {
    this.path = join(runsFolder(warehouse), id);
    this.stopTouching = keepTouching(join(this.path, OWNER_FILE));
  }

  static create(warehouse: string, about: Pick<Owner, "job" | "target">): RunFolder {
    const id = addNumbered(runsFolder(warehouse), (folder) => writeOwner(join(folder, OWNER_FILE), about));
    return new RunFolder(warehouse, id, about);
  }

  append(event: RunEvent): void {
    this.events ??= openSync(join(this.path, EVENTS_FILE), "a");
    appendFileSync(this.events, `${JSON.stringify(event)}\n`);
  }

  /** Gives the file's name. */
  saveNotebook(task: string, ipynb: string): string {
    const name = `${toFileName(task)}.ipynb`;
    writeFileSync(join(this.path, name), this.redact(ipynb));
    return name;
  }

  onCancel(listener: () => void): void {
    this.poll = setInterval(
      () => existsSync(join(this.path, CANCEL_FILE)) && listener(),
      CANCEL_POLL_MS,
    ).unref();
  }

  /** A run that never began leaves no trace. */
  close(): void {
    clearInterval(this.poll);
    this.stopTouching();
    if (this.events !== undefined) closeSync(this.events);
    const leftovers = this.events === undefined ? [""] : [OWNER_FILE, CANCEL_FILE];
    for (const name of leftovers) rmSync(join(this.path, name), { recursive: true, force: true });
  }
}
