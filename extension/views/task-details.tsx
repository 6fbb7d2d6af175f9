import { countOf } from "../../kernels/display/count.js";
import type { GraphTask } from "../../pipelines/plan/graph.js";
import { tablesWritten } from "../../pipelines/run/progress.js";
import { describeWork } from "../../pipelines/run/wording.js";
import { Button, Icon, Problem } from "../../pipelines/views/controls.js";
import { Expectations } from "../../pipelines/views/graph/expectations.js";
import { StateMark } from "../../pipelines/views/graph/state.js";
import { run } from "./host.js";
import type { DagState } from "./messages.js";

export const TASK_ACTIONS = [
  { name: "runTask", icon: "play", label: "Run task", key: "r" },
  { name: "runUpTo", icon: "upTo", label: "Run up to here", key: "u" },
  { name: "runFrom", icon: "from", label: "Run from here", key: "f" },
] as const;

interface DetailsProps {
  job: string;
  task: GraphTask;
  progress?: DagState["tasks"][number];
  /** Its iterations, or the tasks of the job that it calls. */
  inner: DagState["tasks"];
  stale?: string[];
  onClose: () => void;
}

export function TaskDetails({ job, task, progress, inner, stale = [], onClose }: DetailsProps) {
  const subject = { job, task: task.key };
  const writes = progress ? tablesWritten(progress) : [];
  const warnings = progress?.activity.filter((item) => item.kind === "warning") ?? [];
  const cell = progress?.state === "RUNNING" ? progress.cell : undefined;
  return (
    <aside class="details" aria-label={`Details of ${task.key}`}>
      <div class="bar">
        <h2>{task.key}</h2>
        {progress && <StateMark state={progress.state} />}
        <span class="muted">
          {cell
            ? `Cell ${cell.cell + 1} of ${cell.cells}. ${cell.title ?? ""}`
            : (progress?.reason ?? (progress && describeWork(progress)))}
        </span>
      </div>
      <span class="close">
        <Button icon="cross" label="Close details" onClick={onClose} />
      </span>
      {task.description && <p class="muted">{task.description}</p>}
      <Problem message={progress?.failure?.message} />
      {[...stale.map((reason) => `Stale: ${reason}`), ...warnings.map(({ message }) => message)].map(
        (text) => (
          <p class="caution">
            <Icon name="warning" /> {text}
          </p>
        ),
      )}
      <div class="bar">
        {TASK_ACTIONS.map(({ name, icon, label }) => (
          <Button icon={icon} onClick={() => run(name, subject)}>
            {label}
          </Button>
        ))}
        <Button icon="code" onClick={() => run("openTask", subject)}>
          {progress?.failure ? "Go to failure" : "Open"}
        </Button>
        {progress?.notebook && (
          <Button icon="chart" onClick={() => run("showOutput", { ...subject, run: progress.run })}>
            Outputs
          </Button>
        )}
        {progress?.startedAt && (
          <Button icon="file" onClick={() => run("showLog", { ...subject, run: progress.run })}>
            Log
          </Button>
        )}
      </div>
      <div class="bar">
        {[...new Map(writes.map((write) => [write.table, write])).values()].map(
          ({ table, rows, quarantined }) => (
            <Button icon="table" label={`Preview ${table}`} onClick={() => run("previewTable", { table })}>
              <span class="link">{table.split(".").at(-1)}</span>
              <span class="muted">
                {countOf(rows, "row")}
                {quarantined ? `, ${countOf(quarantined, "record")} quarantined` : ""}
              </span>
            </Button>
          ),
        )}
      </div>
      <div class="bar">
        {inner.map(({ key, state, run: id }) => (
          <Button onClick={() => run("showOutput", { run: id, task: key })}>
            <StateMark quiet state={state} /> {key.slice(task.key.length).replace(/^\//, "")}
          </Button>
        ))}
      </div>
      <Expectations writes={writes} />
    </aside>
  );
}
