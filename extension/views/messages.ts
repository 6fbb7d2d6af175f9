// What passes between the extension and its pages.
import type { TablePreview } from "../../kernels/protocol.js";
import type { TableDiff } from "../../pipelines/lineage/diff.js";
import type { Edge, Lineage } from "../../pipelines/lineage/graph.js";
import type { JobGraph } from "../../pipelines/plan/graph.js";
import type { RunProgress, TaskProgress } from "../../pipelines/run/progress.js";
import type { ShellCalls } from "../../pipelines/views/shell.js";
import type { Subject } from "../command.js";

/** The commands that a page may run. */
export const PAGE_COMMANDS = [
  "runJob",
  "runWithParameters",
  "runStale",
  "runTask",
  "runUpTo",
  "runFrom",
  "repair",
  "cancel",
  "openTask",
  "showLog",
  "showOutput",
  "showReport",
  "previewTable",
  "compareVersions",
] as const;

export type PageCommand = (typeof PAGE_COMMANDS)[number];

export interface Calls extends ShellCalls {
  command: { params: { name: PageCommand; subject: Subject }; result: null };
  lineage: { params: null; result: Lineage & { edges: Edge[] } };
  /** The page has loaded, and wants its state. */
  ready: { params: null; result: null };
}

export type Call = {
  [Method in keyof Calls]: { id: number; method: Method; params: Calls[Method]["params"] };
}[keyof Calls];

export interface Reply {
  id: number;
  result?: unknown;
  error?: string;
}

export interface DagState {
  page: "dag";
  graph: JobGraph;
  /** The latest run. */
  run?: Pick<RunProgress, "id" | "state" | "startedAt" | "updatedAt">;
  /** Each task as its latest run left it. */
  tasks: (TaskProgress & { run: string })[];
  stale: [task: string, reasons: string[]][];
  problem?: string;
}

export type PageState =
  | DagState
  | { page: "table"; title: string; preview: TablePreview }
  | { page: "diff"; diff: TableDiff }
  | { page: "message"; text: string; failed?: boolean };
