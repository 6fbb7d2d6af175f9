import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { packageVersion } from "../../kernels/package.js";
import { createRedact } from "../../kernels/secrets.js";
import { Catalog } from "../../lakehouse/catalog.js";
import { listLog, logFile } from "../../lakehouse/delta/log.js";
import { innerAction, type Job, type Task } from "../bundle/model.js";
import { ownParameters } from "../plan/parameters.js";
import { withCalledTasks } from "../plan/plan.js";
import { resolveParameters, resolveText, type Scope } from "../plan/references.js";

/** A larger file is known by its size and time, and not by its content. */
const MAX_HASHED_BYTES = 8 * 2 ** 20;

export const ABSENT = "absent";

function digest(content: string | Buffer): string {
  return createHash("sha256").update(content).digest("hex").slice(0, 32);
}

/** Of a file's content, or of the names in a folder. */
export function digestPath(path: string): string {
  try {
    const stats = statSync(path);
    if (stats.isDirectory()) return digest(readdirSync(path).sort().join("/"));
    return digest(
      stats.isFile() && stats.size <= MAX_HASHED_BYTES
        ? readFileSync(path)
        : `${stats.size}/${stats.mtimeMs}`,
    );
  } catch {
    return ABSENT;
  }
}

/** A table's commits, by its name in an activity. */
export class Commits {
  private readonly location: string;

  constructor(warehouse: string, table: string) {
    const path = /^delta\.`(.*)`$/s.exec(table)?.[1];
    this.location = path?.replaceAll("``", "`") ?? new Catalog(warehouse).table(table).location;
  }

  get latest(): number | undefined {
    return listLog(this.location).latest;
  }

  digest(version: number): string {
    return digestPath(logFile(this.location, version));
  }

  /** The version that was current at a time, looking forward from one that was there by then. */
  currentAt(time: number, from: number): number {
    const isEarlier = (version: number) =>
      (statSync(logFile(this.location, version), { throwIfNoEntry: false })?.ctimeMs ?? Infinity) < time;
    let version = from;
    while (isEarlier(version + 1)) version++;
    return version;
  }
}

/** All that decides what a task does, but for a notebook's parameters, which count only if it reads them. */
export function digestDefinition(task: Task, scope: Scope, jobs: Job[]): string {
  const action = innerAction(task);
  const called = withCalledTasks([task], jobs).slice(1);
  const calledJobs = jobs.filter(({ tasks }) => tasks.some((inner) => called.includes(inner)));
  const settings = [
    packageVersion(),
    task.action.kind === "for_each" ? task.action.inputs : null,
    action.kind === "notebook" ? [action.file, action.kernel] : action,
    calledJobs.map(({ parameters, tasks }) => [parameters, tasks]),
  ];
  const resolved = JSON.stringify(settings, (key, value: unknown) => {
    if (key === "place") return undefined;
    return typeof value === "string" && called.length === 0
      ? orAsWritten(value, () => resolveText(value, scope))
      : value;
  });
  return digest(JSON.stringify([resolved, called.length > 0 ? scope.parameters : null]));
}

export function digestUpstreamValues({ upstream }: Scope): string {
  const set = [...(upstream ?? [])].flatMap(([key, { values }]) =>
    values ? [JSON.stringify([key, values])] : [],
  );
  return digest(set.sort().join());
}

/** What a task's notebook gets for each of these parameters. A relative path to something is made absolute. */
export function describeParameters(
  task: Task,
  scope: Scope,
  names: Iterable<string>,
): Record<string, string | null> {
  const action = innerAction(task);
  const own = action.kind === "notebook" ? ownParameters(action, scope.parameters) : {};
  const taskScope = {
    ...scope,
    task: { key: task.key, attempt: 1, file: action.kind === "notebook" ? action.file : undefined },
  };
  const entries = [...names].sort().map((name) => {
    const written = Object.hasOwn(own, name) ? own[name] : undefined;
    const given = written
      ? orAsWritten(written, () => resolveParameters({ written }, taskScope).written)
      : new Map(Object.entries(scope.parameters)).get(name);
    const path = given?.value ? resolve(given.base, given.value) : "";
    return [name, existsSync(path) ? path : (given?.value ?? null)] as const;
  });
  return createRedact()(Object.fromEntries(entries));
}

/** A reference with no value yet stays as it is. */
function orAsWritten<T>(written: T, resolveIt: () => T): T {
  try {
    return resolveIt();
  } catch {
    return written;
  }
}
