import { stripVTControlCharacters } from "node:util";
import { countOf, formatCount } from "../../kernels/display/count.js";
import type { Activity } from "../../lakehouse/activity.js";
import type { RunEvent } from "../../pipelines/run/events.js";
import { isPartOf } from "../../pipelines/run/progress.js";
import { formatElapsed, STATE_LABELS } from "../../pipelines/run/wording.js";

/** A run's events as text. With `task`, only that task's and its iterations'. */
export function formatLog(events: RunEvent[], task?: string): string {
  const belongs = (key: string) => task === undefined || isPartOf(key, task);
  const lines = events.flatMap((event) => {
    if ("task" in event ? !belongs(event.task) : task !== undefined) return [];
    const source = "task" in event && event.task !== task ? [`[${event.task}]`] : [];
    const time = "time" in event ? [event.time] : [];
    return describe(event).map((line) => [...time, ...source, stripVTControlCharacters(line)].join(" "));
  });
  return lines.map((line) => `${line}\n`).join("");
}

function describe(event: RunEvent): string[] {
  switch (event.event) {
    case "run_started":
      return [
        `Run ${event.run_id} of ${event.job}`,
        ...Object.entries(event.parameters).map(([name, value]) => `  ${name} = ${value}`),
      ];
    case "task_started":
      return [event.attempt > 1 ? `Attempt ${event.attempt} started` : "Started"];
    case "cell_started":
      return [`Cell ${event.cell + 1} of ${event.cells}${event.title ? `: ${event.title}` : ""}`];
    case "task_output":
      return event.text.replace(/\n$/, "").split("\n");
    case "task_activity":
      return describeActivity(event.activity);
    case "task_retrying":
      return [`ERROR ${event.failure.message}`, `Retrying in ${formatElapsed(event.delay_ms)}`];
    case "task_finished": {
      const error = event.traceback ?? event.failure?.message.split("\n") ?? [];
      const ending = event.reason ? `: ${event.reason}` : ` after ${formatElapsed(event.duration_ms)}`;
      return [
        ...error.map((line, i) => (i === 0 ? `ERROR ${line}` : line)),
        STATE_LABELS[event.state] + ending,
      ];
    }
    case "run_finished":
      return [`Run ${event.run_id}: ${STATE_LABELS[event.result]}`];
  }
}

function describeActivity(activity: Activity): string[] {
  switch (activity.kind) {
    case "table_written":
      return [
        `Wrote ${countOf(activity.rows, "row")} to ${activity.table}, version ${activity.version}`,
        ...(activity.expectations ?? []).map(
          ({ name, passed, failed }) =>
            `  ${name}: ${formatCount(passed)} passed, ${formatCount(failed)} failed`,
        ),
      ];
    case "files_written":
      return [`Wrote ${countOf(activity.rows, "row")} to ${activity.path}`];
    case "warning":
      return [`WARNING ${activity.message}`];
    default:
      return [];
  }
}
