import type { CellReport } from "../../kernels/protocol.js";
import type { Job, Task } from "../bundle/model.js";
import type { RunFolder } from "../history/folder.js";
import type { Scope } from "../plan/references.js";
import type { TaskEvent } from "./events.js";
import type { KernelPool } from "./pool.js";
import type { Ending } from "./scheduler.js";
import type { Share } from "./share.js";

/** Where and how notebooks run. */
export interface RunSettings {
  warehouse: string;
  engine?: string;
  /** For all the tasks together. */
  memoryBytes?: number;
  /** The most notebooks that run at once. */
  parallel?: number;
  showPersonalData?: boolean;
  args?: string[];
  /** For one notebook outside any job: it has no task values, and its tables and results are printed too. */
  alone?: boolean;
  /** Parameters that were typed for that notebook. No job declares them, so only its run can show a slip. */
  typed?: string[];
}

/** What all the tasks of a run share. */
export interface RunContext {
  settings: RunSettings;
  share: Share;
  jobs: Job[];
  pool: KernelPool;
  folder: RunFolder;
  /** Whether tables and text that a notebook displays are printed. With several tasks they would be noise. */
  printsDisplays: boolean;
  emit: (event: TaskEvent) => void;
}

export interface TaskContext {
  run: RunContext;
  /** The task's name in events, such as `load[2]`. */
  name: string;
  scope: Scope;
  signal: AbortSignal;
  /** Gets what each cell read and wrote, or nothing for a kernel that does not tell. */
  onReport: (report: CellReport | undefined) => void;
}

export interface AttemptContext extends TaskContext {
  /** Announces the attempt and starts its clock. The signal that it gives also aborts at the time-out. */
  begin: () => AbortSignal;
  /** Runs a task within this one. */
  runTask: (task: Task, context: TaskContext) => Promise<Ending>;
}

/** What an action gives. It has failed if it has a `failure`. */
export type ActionResult = Partial<Omit<Ending, "state" | "duration_ms">>;
