// The files of `_delta_log`. They are small, so they are read synchronously, which is several times faster.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { AssayError, hasCode } from "../error.js";
import type { Action } from "./actions.js";

export interface Checkpoint {
  version: number;
  files: string[];
}

export interface LogListing {
  commits: Set<number>;
  /** Those with all their parts, newest first. */
  checkpoints: Checkpoint[];
  latest: number | undefined;
}

export function logFolder(location: string): string {
  return join(location, "_delta_log");
}

export function logFile(location: string, version: number, suffix = "json"): string {
  return join(logFolder(location), `${String(version).padStart(20, "0")}.${suffix}`);
}

const checkpointName =
  /^\d{20}\.checkpoint\.(?:parquet|\d{10}\.(\d{10})\.parquet|[\da-f-]{36}\.(?:json|parquet))$/i;

/** `_last_checkpoint` only saves a listing, which is cheap on a disk, so it is never trusted or needed. */
export function listLog(location: string): LogListing {
  const commits = new Set<number>();
  const groups = new Map<string, Checkpoint & { parts: number }>();
  for (const name of listNames(logFolder(location))) {
    const version = Number(name.slice(0, 20));
    if (/^\d{20}\.json$/.test(name)) commits.add(version);
    const match = checkpointName.exec(name);
    if (!match) continue;
    const key = match[1] ? `${version}/${match[1]}` : name;
    const group = groups.get(key) ?? { version, files: [], parts: Number(match[1] ?? 1) };
    group.files.push(join(logFolder(location), name));
    groups.set(key, group);
  }
  const checkpoints = [...groups.values()]
    .filter(({ files, parts }) => files.length === parts)
    .sort((a, b) => b.version - a.version);
  const versions = [...commits, ...[...groups.values()].map(({ version }) => version)];
  const latest = versions.length > 0 ? versions.reduce((a, b) => Math.max(a, b)) : undefined;
  return { commits, checkpoints, latest };
}

export function listNames(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch (error) {
    if (hasCode(error, "ENOENT", "ENOTDIR")) return [];
    throw error;
  }
}

export function readActions(file: string): Action[] {
  const actions = readFileSync(file, "utf8")
    .split("\n")
    .flatMap((line, i) => {
      if (line.trim() === "") return [];
      const action = maybeAction(line);
      if (!action)
        throw new AssayError(`The Delta log is damaged: line ${i + 1} of ${file} is not an action.`);
      return [action];
    });
  if (actions.length === 0) throw new AssayError(`The Delta log is damaged: ${file} is empty.`);
  return actions;
}

/** Writers differ on whether an absent field is null or left out. Here it is always left out. */
export function maybeAction(json: string): Action | undefined {
  let action: unknown;
  try {
    action = JSON.parse(json);
  } catch {
    return undefined;
  }
  if (typeof action !== "object" || action === null) return undefined;
  const { add, remove, metaData } = dropNulls(action, 3) as Action;
  if ([add, remove].some((file) => file && typeof file.path !== "string")) return undefined;
  if (metaData && typeof metaData.schemaString !== "string") return undefined;
  if (add) add.partitionValues = { ...add.partitionValues };
  if (metaData) metaData.configuration = { ...metaData.configuration };
  return action;
}

function dropNulls(object: object, depth: number): object {
  for (const [key, value] of Object.entries(object) as [string, unknown][]) {
    if (value === null) Reflect.deleteProperty(object, key);
    else if (typeof value === "object" && depth > 1 && key !== "partitionValues") dropNulls(value, depth - 1);
  }
  return object;
}
