import { useState } from "preact/hooks";
import { isPartOf } from "../../pipelines/run/progress.js";
import { formatElapsed, needsRepair } from "../../pipelines/run/wording.js";
import { Button, Problem } from "../../pipelines/views/controls.js";
import { StateMark } from "../../pipelines/views/graph/state.js";
import { TaskGraph } from "../../pipelines/views/graph/tasks.js";
import { useClock } from "../../pipelines/views/hooks.js";
import { run } from "./host.js";
import { LineageView } from "./lineage.js";
import type { DagState } from "./messages.js";
import { TASK_ACTIONS, TaskDetails } from "./task-details.js";

export function Dag(state: DagState) {
  const [tab, setTab] = useState<"tasks" | "tables">("tasks");
  return (
    <>
      <header class="bar">
        <h1 title={state.graph.description}>{state.graph.job}</h1>
        <Button icon="graph" pressed={tab === "tasks"} onClick={() => setTab("tasks")}>
          Tasks
        </Button>
        <Button icon="table" pressed={tab === "tables"} onClick={() => setTab("tables")}>
          Tables
        </Button>
        <span class="spacer" />
        <RunControls {...state} />
      </header>
      <Problem message={state.problem} />
      {tab === "tasks" ? (
        <Tasks {...state} />
      ) : (
        <LineageView graph={state.graph} version={state.run?.state === "RUNNING" ? "" : state.run?.id} />
      )}
    </>
  );
}

function RunControls({ graph: { job }, run: latest, stale }: DagState) {
  const running = latest?.state === "RUNNING";
  const now = useClock(running);
  const subject = { job, run: latest?.id };
  return (
    <>
      {latest && (
        <span class="bar" role="status">
          <StateMark state={latest.state} />
          <span class="muted" aria-hidden={running}>
            {formatElapsed((running ? now : Date.parse(latest.updatedAt)) - Date.parse(latest.startedAt))}
          </span>
        </span>
      )}
      {running ? (
        <Button icon="stop" primary onClick={() => run("cancel", subject)}>
          Cancel
        </Button>
      ) : (
        <span class="bar">
          {latest && (
            <Button icon="file" onClick={() => run("showReport", subject)}>
              Report
            </Button>
          )}
          {latest && needsRepair(latest) && (
            <Button icon="repair" onClick={() => run("repair", subject)}>
              Repair
            </Button>
          )}
          {stale.length > 0 && (
            <Button icon="refresh" onClick={() => run("runStale", { job })}>
              Run stale ({stale.length})
            </Button>
          )}
          <Button
            icon="sliders"
            label="Run with parameters"
            onClick={() => run("runWithParameters", { job })}
          />
          <Button icon="play" primary onClick={() => run("runJob", { job })}>
            Run job
          </Button>
        </span>
      )}
    </>
  );
}

function Tasks({ graph, tasks, stale }: DagState) {
  const [selected, setSelected] = useState<string>();
  const { job } = graph;
  const reasons = new Map(stale);
  const task = graph.tasks.find(({ key }) => key === selected);
  const progress = tasks.find(({ key }) => key === selected);
  return (
    <div class="stage">
      <TaskGraph
        graph={graph}
        progress={tasks}
        stale={reasons}
        selected={selected}
        onSelect={setSelected}
        onOpen={(task) => run("openTask", { job, task })}
        onKey={(task, pressed) =>
          TASK_ACTIONS.filter(({ key }) => key === pressed).forEach(({ name }) => run(name, { job, task }))
        }
        toolsOf={({ key: task }) => (
          <>
            {TASK_ACTIONS.map(({ name, icon, label, key }) => (
              <Button
                icon={icon}
                label={`${label} (${key.toUpperCase()})`}
                tabIndex={-1}
                onClick={() => run(name, { job, task })}
              />
            ))}
            <Button icon="info" label="Details and tables" tabIndex={-1} onClick={() => setSelected(task)} />
          </>
        )}
      />
      {task && (
        <TaskDetails
          job={job}
          task={task}
          progress={progress}
          inner={tasks.filter(
            (each) => each.run === progress?.run && each !== progress && isPartOf(each.key, task.key),
          )}
          stale={reasons.get(task.key)}
          onClose={() => setSelected(undefined)}
        />
      )}
    </div>
  );
}
