import type { Job, Parameters } from "../bundle/model.js";
import { findAncestors } from "../plan/order.js";
import type { Skip } from "../plan/plan.js";
import { newIdentity, resolveJobParameters } from "../plan/references.js";
import type { TaskState } from "../run/events.js";
import { maybeRefusal } from "../run/run-if.js";
import { findChanges } from "./changes.js";
import { readRecords, type TaskRecord } from "./record.js";

export interface StaleOptions {
  warehouse: string;
  target?: string;
  jobs: Job[];
  given: Parameters;
}

export interface Staleness {
  /** Why each stale task is stale. */
  reasons: Map<string, string[]>;
  /** The other tasks, as they stand. */
  skips: Map<string, Skip>;
}

/** Which tasks must run for the job's tables to be what a full run would make them. */
export async function findStale(job: Job, options: StaleOptions): Promise<Staleness> {
  const records = readRecords(options.warehouse, options.target, job);
  const forced = new Map<string, string>();
  for (;;) {
    const staleness = await assess(job, records, forced, options);
    const more = findRebuilds(job, records, staleness.reasons);
    if (more.length === 0) return staleness;
    for (const [key, reason] of more) forced.set(key, reason);
  }
}

async function assess(
  job: Job,
  records: Map<string, TaskRecord>,
  forced: Map<string, string>,
  { warehouse, jobs, given }: StaleOptions,
): Promise<Staleness> {
  const identity = newIdentity();
  const parameters = resolveJobParameters(job, given, identity);
  const ancestors = findAncestors(job.tasks);
  const reasons = new Map<string, string[]>();
  const skips = new Map<string, Skip>();
  const standing = new Map<string, Skip & { state: TaskState }>();
  const settle = (key: string, skip: Skip & Required<Pick<Skip, "standsAs">>) => {
    skips.set(key, skip);
    standing.set(key, { ...skip, state: skip.standsAs });
  };

  for (const task of job.tasks) {
    const { key } = task;
    const staleParents = [...new Set(task.dependsOn.map((parent) => parent.key))].filter((parent) =>
      reasons.has(parent),
    );
    const refusal = staleParents.length === 0 || task.disabled ? maybeRefusal(task, standing) : undefined;
    if (refusal) {
      settle(key, { reason: refusal.reason, standsAs: "EXCLUDED" });
      continue;
    }
    const before = ancestors.get(key) ?? new Set();
    const record = records.get(key);
    const upstream = new Map(
      [...before].map((other) => [
        other,
        standing.get(other) ?? { state: "SUCCESS" as const, values: records.get(other)?.values },
      ]),
    );
    const changes = await findChanges(task, record, {
      warehouse,
      jobs,
      scope: { job, identity, parameters, upstream },
      later: [...records.values()].filter(
        (other) => other.task === key || ancestors.get(other.task)?.has(key),
      ),
      notEarlier: [...records.values()].filter((other) => !before.has(other.task)),
    });
    const all = [
      ...changes,
      ...[forced.get(key) ?? []].flat(),
      ...(staleParents.length > 0 ? [`it follows ${staleParents.join(", ")}`] : []),
    ];
    if (all.length > 0) reasons.set(key, all);
    else
      settle(key, {
        reason: "up to date",
        standsAs: "SUCCESS",
        values: record?.values,
        outcome: record?.outcome,
      });
  }
  return { reasons, skips };
}

/** A table that a later task changed in place is no longer what a stale task should start from, so its maker runs too. */
function findRebuilds(
  job: Job,
  records: Map<string, TaskRecord>,
  reasons: Map<string, string[]>,
): [string, string][] {
  const ancestors = findAncestors(job.tasks);
  const writersOf = (table: string) =>
    [...records.values()].filter(({ tablesWritten }) => table in tablesWritten).map(({ task }) => task);
  return [...reasons.keys()].flatMap((key) => {
    const { tablesRead, tablesWritten } = records.get(key) ?? {};
    return Object.keys({ ...tablesRead, ...tablesWritten }).flatMap((table) => {
      const writers = writersOf(table);
      const changer = writers.find((writer) => writer === key || ancestors.get(writer)?.has(key));
      const makers =
        changer === undefined
          ? []
          : writers.filter((writer) => ancestors.get(key)?.has(writer) && !reasons.has(writer));
      return makers.map((maker): [string, string] => [
        maker,
        `${key} needs ${table} as it was before ${changer ?? ""} changed it`,
      ]);
    });
  });
}
