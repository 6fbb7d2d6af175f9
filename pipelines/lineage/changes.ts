import { fingerprintFiles } from "../../lakehouse/files/fingerprint.js";
import type { Job, Task } from "../bundle/model.js";
import { shortPath } from "../bundle/problems.js";
import type { Scope } from "../plan/references.js";
import {
  ABSENT,
  Commits,
  describeParameters,
  digestDefinition,
  digestPath,
  digestUpstreamValues,
} from "./digest.js";
import type { TableVersion, TaskRecord } from "./record.js";

export interface Surroundings {
  warehouse: string;
  jobs: Job[];
  scope: Scope;
  /** The records of the task itself and of those after it. What they did to its inputs is no news to it. */
  later: TaskRecord[];
  /** The records of all but the tasks before it, which may add to its outputs. */
  notEarlier: TaskRecord[];
}

/** What has changed since a task last succeeded, each as a short phrase. */
export async function findChanges(
  task: Task,
  record: TaskRecord | undefined,
  around: Surroundings,
): Promise<string[]> {
  if (!record) return ["it has not run yet"];
  if (record.superseded) return ["its last run did not succeed"];
  if (record.opaque) return ["its kernel does not tell what it reads"];
  const { warehouse, jobs, scope } = around;
  const changes: string[] = [];

  if (record.definition !== digestDefinition(task, scope, jobs)) changes.push("its definition changed");
  for (const [file, digest] of Object.entries(record.code)) {
    const now = digestPath(file);
    if (now !== digest) changes.push(`${shortPath(file)} ${now === ABSENT ? "is gone" : "changed"}`);
  }
  const parameters = describeParameters(task, scope, Object.keys(record.parameters));
  for (const [name, value] of Object.entries(record.parameters)) {
    if (parameters[name] !== value)
      changes.push(
        `the parameter ${name} changed from ${JSON.stringify(value)} to ${JSON.stringify(parameters[name])}`,
      );
  }
  for (const [table, seen] of Object.entries(record.tablesRead))
    changes.push(...findTableChange(warehouse, table, seen, around.later, "input"));
  for (const [table, seen] of Object.entries(record.tablesWritten))
    changes.push(...findTableChange(warehouse, table, seen, around.notEarlier, "output"));
  for (const [role, sets] of [
    ["input", record.filesRead],
    ["output", record.filesWritten],
  ] as const) {
    for (const { path, pattern, fingerprint } of sets) {
      const now = await fingerprintFiles(warehouse, path, pattern);
      const isOwnDoing = around.later.some(({ filesWritten }) =>
        filesWritten.some((set) => set.path === path && set.fingerprint === now),
      );
      if (now !== fingerprint && !isOwnDoing) changes.push(`the ${role} files at ${shortPath(path)} changed`);
    }
  }
  if (changes.length === 0 && record.upstreamValues !== digestUpstreamValues(scope))
    changes.push("task values from upstream changed");
  return changes;
}

/** `excused` are the records whose commits do not count as a change. */
function findTableChange(
  warehouse: string,
  table: string,
  seen: TableVersion,
  excused: TaskRecord[],
  role: string,
): string[] {
  const commits = new Commits(warehouse, table);
  const { latest } = commits;
  if (latest === undefined) return [`the ${role} table ${table} is gone`];
  const known = new Set(excused.flatMap(({ tablesWritten }) => tablesWritten[table]?.versions ?? []));
  const since = Array.from({ length: Math.max(0, latest - seen.version) }, (_, i) => latest - i);
  return commits.digest(seen.version) === seen.commit && since.every((version) => known.has(version))
    ? []
    : [`the ${role} table ${table} changed`];
}
