import { Recorder } from "../lineage/recorder.js";
import type { Plan } from "../plan/plan.js";
import type { AttemptContext, TaskContext } from "./context.js";
import { type Ending, schedule } from "./scheduler.js";
import { undivided } from "./share.js";

/**
 * Runs the tasks of a plan, announces how each ends, and records its lineage. `prefix` leads their names in
 * events, for a job that another has called.
 */
export async function runTasks(
  plan: Plan,
  prefix: string,
  { run, scope, signal, onReport, runTask }: Omit<AttemptContext, "name" | "begin">,
): Promise<Map<string, Ending>> {
  const { settings, folder, jobs, emit } = run;
  const warn = (key: string, message: string) =>
    emit({ event: "task_activity", task: prefix + key, activity: { kind: "warning", message } });
  const recorder = settings.alone
    ? undefined
    : new Recorder({
        warehouse: settings.warehouse,
        target: folder.about.target,
        job: plan.job,
        jobs,
        runId: folder.id,
        warn,
      });

  const ended = await schedule(plan, {
    signal,
    execute(task, upstream, isAlone) {
      const hasMachine = isAlone && prefix === "" && task.action.kind === "notebook";
      const context: TaskContext = {
        run: hasMachine ? { ...run, share: undivided(run.share) } : run,
        name: prefix + task.key,
        scope: { ...scope, upstream },
        signal,
        onReport,
      };
      if (!recorder) return runTask(task, context);
      return recorder.record(task, context.scope, (trace) =>
        runTask(task, {
          ...context,
          onReport(report) {
            trace(report);
            onReport(report);
          },
        }),
      );
    },
    onEnded: (key, ending) => emit({ event: "task_finished", task: prefix + key, ...ending }),
  });
  await recorder?.warnOfUndeclaredReads();
  return ended;
}
