import type { ComponentChildren } from "preact";
import { countOf, formatCount } from "../../../kernels/display/count.js";
import type { GraphTask, JobGraph } from "../../plan/graph.js";
import { tablesWritten, type TaskProgress } from "../../run/progress.js";
import { describeWork, STATE_LABELS } from "../../run/wording.js";
import { Icon } from "../controls.js";
import { useClock } from "../hooks.js";
import { Canvas, type GraphNode } from "./canvas.js";
import { StateMark } from "./state.js";

interface TaskGraphProps {
  graph: JobGraph;
  progress: TaskProgress[];
  /** Why each stale task is so. */
  stale?: ReadonlyMap<string, string[]>;
  selected?: string;
  inScrollingPage?: boolean;
  /** Buttons that appear over a task. */
  toolsOf?: (task: GraphTask) => ComponentChildren;
  onSelect: (key: string | undefined) => void;
  onOpen: (key: string) => void;
  onKey?: (key: string, pressed: string) => void;
}

export function TaskGraph({ graph, progress, stale, toolsOf, ...rest }: TaskGraphProps) {
  const now = useClock(progress.some(({ state }) => state === "RUNNING"));
  const byKey = new Map(progress.map((task) => [task.key, task]));
  const nodes = graph.tasks.map((task) =>
    toNode(task, byKey.get(task.key), stale?.get(task.key), toolsOf?.(task), now),
  );
  const links = graph.tasks.flatMap(({ key, depends_on }) =>
    depends_on.map(({ task_key, outcome }) => ({ from: task_key, to: key, label: outcome })),
  );
  return (
    <Canvas
      name={`Tasks of ${graph.name}`}
      nodes={nodes}
      links={links}
      nodeSize={{ width: 236, height: 68 }}
      {...rest}
    />
  );
}

function toNode(
  task: GraphTask,
  progress: TaskProgress | undefined,
  stale: string[] | undefined,
  tools: ComponentChildren,
  now: number,
): GraphNode {
  const work = progress && describeWork(progress, now);
  const state = progress ? STATE_LABELS[progress.state] : "Not run";
  const kind =
    task.type === "notebook_task" ? undefined : task.type.replace(/_task$/, "").replaceAll("_", " ");
  const cell = progress?.state === "RUNNING" ? progress.cell : undefined;
  const label = [task.key, state, work, task.layer, kind, stale && "stale"].filter(Boolean).join(", ");
  const content = (
    <>
      <div class="line">
        <strong title={task.description ?? task.key}>{task.key}</strong>
        {(task.layer ?? kind) && <span class="tag">{task.layer ?? kind}</span>}
      </div>
      <div class="line">
        {progress ? <StateMark state={progress.state} /> : <span class="muted">{state}</span>}
        {stale && (
          <span class="stale" title={stale.join("\n")}>
            <Icon name="refresh" />
            Stale
          </span>
        )}
      </div>
      <div class="line muted small">
        <span>{work}</span>
        {progress && <Quality task={progress} />}
      </div>
      {cell && <div class="meter" style={{ width: `${(100 * cell.cell) / cell.cells}%` }} />}
      {tools && <div class="tools">{tools}</div>}
    </>
  );
  return { id: task.key, label, class: `${task.layer ?? ""} ${progress?.state ?? ""}`, content };
}

/** How many expectations every row passed, or how many violations there were. */
function Quality({ task }: { task: TaskProgress }) {
  const results = tablesWritten(task).flatMap(({ expectations = [] }) => expectations);
  if (results.length === 0) return null;
  const failed = results.reduce((sum, { failed }) => sum + failed, 0);
  const title = results.map(
    (result) => `${result.name}: ${formatCount(result.passed)} passed, ${formatCount(result.failed)} failed`,
  );
  return (
    <span class={failed > 0 ? "quality violated" : "quality"} title={title.join("\n")}>
      <Icon name={failed > 0 ? "warning" : "check"} />
      {failed > 0 ? `${formatCount(failed)} failed` : countOf(results.length, "check")}
    </span>
  );
}
