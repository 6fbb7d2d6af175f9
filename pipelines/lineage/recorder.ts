import type { CellReport } from "../../kernels/protocol.js";
import { messageOf } from "../../lakehouse/error.js";
import { innerAction, type Job, type Task } from "../bundle/model.js";
import { withCalledTasks } from "../plan/plan.js";
import type { Scope } from "../plan/references.js";
import type { Ending } from "../run/scheduler.js";
import { describeParameters, digestDefinition, digestUpstreamValues } from "./digest.js";
import { maybeRecord, readRecords, RECORD_FORMAT, type TaskRecord, writeRecord } from "./record.js";
import { Trace } from "./trace.js";
import { findUndeclaredReads } from "./undeclared.js";

export interface RecorderOptions {
  warehouse: string;
  target?: string;
  job: Job;
  jobs: Job[];
  runId: string;
  /** A record that cannot be kept is worth a warning, and not the task's work. */
  warn: (task: string, message: string) => void;
}

/** Keeps the records of one run's tasks. */
export class Recorder {
  private readonly recorded = new Set<string>();

  constructor(private readonly options: RecorderOptions) {}

  async record(
    task: Task,
    scope: Scope,
    run: (onReport: (report: CellReport | undefined) => void) => Promise<Ending>,
  ): Promise<Ending> {
    const { warehouse, target, job, jobs, runId } = this.options;
    const id = { target, job: job.key, task: task.key };
    const trace = new Trace(warehouse);
    await this.guard(task.key, () => {
      const earlier = maybeRecord(warehouse, id);
      if (earlier) writeRecord(warehouse, { ...earlier, superseded: true });
      for (const action of withCalledTasks([task], jobs).map(innerAction))
        if (action.kind === "notebook") trace.addCode(action.file);
    });

    const ending = await run((report) => trace.add(report));
    if (ending.state !== "SUCCESS") return ending;
    await this.guard(task.key, async () => {
      const record: TaskRecord = {
        format: RECORD_FORMAT,
        ...id,
        run_id: runId,
        definition: digestDefinition(task, scope, jobs),
        parameters: describeParameters(task, scope, trace.parameters),
        upstreamValues: digestUpstreamValues(scope),
        ...(await trace.finish()),
        values: ending.values,
        outcome: ending.outcome,
      };
      writeRecord(warehouse, record);
      this.recorded.add(task.key);
    });
    return ending;
  }

  /** Call it last: which task writes a table is known only once they all have run. */
  async warnOfUndeclaredReads(): Promise<void> {
    const { warehouse, target, job, warn } = this.options;
    const [first] = this.recorded;
    if (first === undefined) return;
    await this.guard(first, () => {
      for (const { task, message } of findUndeclaredReads(job, readRecords(warehouse, target, job))) {
        if (this.recorded.has(task)) warn(task, message);
      }
    });
  }

  private async guard(task: string, work: () => Promise<void> | void): Promise<void> {
    try {
      await work();
    } catch (error) {
      this.options.warn(task, `Lineage was not recorded: ${messageOf(error)}`);
    }
  }
}
