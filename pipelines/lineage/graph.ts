import type { SourceColumn } from "../../lakehouse/activity.js";
import { innerAction, type Job } from "../bundle/model.js";
import type { TaskRecord } from "./record.js";
import { findUndeclaredReads } from "./undeclared.js";

/** What `bundle lineage -o json` prints. */
export interface Lineage {
  /** Each table stands after those that it is made from, where there is no cycle. */
  tables: TableLineage[];
  tasks: TaskLineage[];
  warnings: string[];
}

export interface TaskName {
  job: string;
  task: string;
}

export interface TableLineage {
  name: string;
  writtenBy: TaskName[];
  readBy: TaskName[];
  sourceTables: string[];
  sourceFiles: string[];
  /** For each column that SQL wrote, the table columns that it is made from. */
  columns: Record<string, SourceColumn[]>;
}

export interface TaskLineage extends TaskName {
  run_id: string;
  tablesRead: string[];
  tablesWritten: string[];
  filesRead: string[];
  filesWritten: string[];
  /** Notebooks, modules and other files that its code opened. */
  code: string[];
  parameters: Record<string, string | null>;
}

/** Left out are tasks that the bundle no longer has, and those that call a job, whose own tasks say more. */
export function toLineage(all: TaskRecord[], jobs: Job[]): Lineage {
  const byJob = jobs.map((job) => {
    const records = job.tasks
      .filter((task) => innerAction(task).kind !== "run_job")
      .flatMap(({ key }) => all.filter((record) => record.job === job.key && record.task === key));
    return { job, records };
  });
  const records = byJob.flatMap((each) => each.records);
  const names = records.flatMap(({ tablesRead, tablesWritten }) =>
    Object.keys({ ...tablesRead, ...tablesWritten }),
  );
  return {
    tables: [...new Set(names)].map((name) => describeTable(name, records)),
    tasks: records.map(describeTask),
    warnings: byJob
      .flatMap(({ job, records }) =>
        findUndeclaredReads(job, new Map(records.map((record) => [record.task, record]))),
      )
      .map(({ message }) => message),
  };
}

function describeTable(name: string, records: TaskRecord[]): TableLineage {
  const writers = records.filter(({ tablesWritten }) => name in tablesWritten);
  const writes = writers.flatMap(({ tablesWritten }) => tablesWritten[name] ?? []);
  const nameOf = ({ job, task }: TaskRecord) => ({ job, task });
  return {
    name,
    writtenBy: writers.map(nameOf),
    readBy: records.filter(({ tablesRead }) => name in tablesRead).map(nameOf),
    sourceTables: [...new Set(writes.flatMap(({ sources }) => sources))],
    sourceFiles: [...new Set(writers.flatMap(({ filesRead }) => filesRead.map(({ path }) => path)))],
    columns: Object.fromEntries(writes.flatMap(({ columns }) => Object.entries(columns))),
  };
}

function describeTask({ job, task, run_id, parameters, ...record }: TaskRecord): TaskLineage {
  return {
    job,
    task,
    run_id,
    tablesRead: Object.keys(record.tablesRead),
    tablesWritten: Object.keys(record.tablesWritten),
    filesRead: record.filesRead.map(({ path }) => path),
    filesWritten: record.filesWritten.map(({ path }) => path),
    code: Object.keys(record.code),
    parameters,
  };
}

export interface Edge {
  from: string;
  to: string;
}

/** Every flow between tables and folders of files, a task's output files coming from all that it read. */
export function findEdges({ tables, tasks }: Lineage): Edge[] {
  const edges = [
    ...tables.flatMap(({ name, sourceTables, sourceFiles }) =>
      [...sourceTables, ...sourceFiles].map((from) => ({ from, to: name })),
    ),
    ...tasks.flatMap((task) =>
      task.filesWritten.flatMap((to) =>
        [...task.tablesRead, ...task.filesRead].map((from) => ({ from, to })),
      ),
    ),
  ];
  return [
    ...new Map(
      edges.filter(({ from, to }) => from !== to).map((edge) => [JSON.stringify(edge), edge]),
    ).values(),
  ];
}

/** The part of the lineage that leads to a table or follows from it. */
export function around(lineage: Lineage, table: string): Lineage {
  const edges = findEdges(lineage);
  const reach = (near: keyof Edge, far: keyof Edge) => {
    const found = new Set([table]);
    for (const name of found) for (const edge of edges) if (edge[near] === name) found.add(edge[far]);
    return [...found];
  };
  const names = new Set([...reach("to", "from"), ...reach("from", "to")]);
  return {
    tables: lineage.tables.filter(({ name }) => names.has(name)),
    tasks: lineage.tasks.filter(
      (task) =>
        task.tablesRead.includes(table) ||
        [...task.tablesWritten, ...task.filesWritten].some((name) => names.has(name)),
    ),
    warnings: lineage.warnings,
  };
}
