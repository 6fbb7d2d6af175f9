import { useState } from "preact/hooks";
import { countOf, formatCount } from "../../../kernels/display/count.js";
import { durationOf, type RunProgress, tablesWritten } from "../../run/progress.js";
import { formatElapsed } from "../../run/wording.js";
import { Problem } from "../controls.js";
import { Expectations } from "../graph/expectations.js";
import { StateMark } from "../graph/state.js";
import { TaskGraph } from "../graph/tasks.js";

interface OverviewProps {
  run: RunProgress;
  onOpen: (task: string) => void;
}

export function Overview({ run, onOpen }: OverviewProps) {
  const [selected, setSelected] = useState<string>();
  const tasks = run.tasks.slice(0, run.graph.tasks.length);
  const figures = {
    "in all": formatElapsed(durationOf(run)),
    "tasks succeeded": `${tasks.filter(({ state }) => state === "SUCCESS").length} of ${tasks.filter(({ state }) => state !== "SKIPPED").length}`,
    "rows written": formatCount(tasks.reduce((sum, { rows }) => sum + rows, 0)),
    "records quarantined": formatCount(
      run.tasks.flatMap(tablesWritten).reduce((sum, { quarantined = 0 }) => sum + quarantined, 0),
    ),
  };
  const parameters = Object.entries(run.parameters);
  return (
    <main>
      {run.graph.description && <p>{run.graph.description}</p>}
      <p class="muted">
        Started {run.startedAt.slice(0, 19).replace("T", " at ")} UTC
        {run.target && `, on the target ${run.target}`}
        {run.repairs && `, to repair run ${run.repairs}`}.
      </p>
      <ul class="figures">
        {Object.entries(figures).map(([name, value]) => (
          <li>
            <strong>{value}</strong> {name}
          </li>
        ))}
      </ul>
      {run.tasks.map(({ key, failure }) => (
        <Problem message={failure && `${key}: ${failure.message}`} />
      ))}
      <h2>Tasks</h2>
      <div class="dag" style={{ height: tasks.length > 6 ? 640 : 300 }}>
        <TaskGraph
          graph={run.graph}
          progress={run.tasks}
          selected={selected}
          inScrollingPage
          onSelect={setSelected}
          onOpen={onOpen}
        />
      </div>
      <h2>Timeline</h2>
      <Timeline run={run} />
      <h2>Data quality</h2>
      <Quality run={run} />
      {parameters.length > 0 && (
        <>
          <h2>Parameters</h2>
          <table class="plain">
            <tbody>
              {parameters.map(([name, value]) => (
                <tr>
                  <th>{name}</th>
                  <td>{value || <span class="muted">empty</span>}</td>
                </tr>
              ))}
            </tbody>
          </table>
        </>
      )}
    </main>
  );
}

function Timeline({ run }: { run: RunProgress }) {
  const share = (milliseconds: number) => `${(100 * milliseconds) / Math.max(1, durationOf(run))}%`;
  const started = run.tasks.flatMap((task) =>
    task.startedAt ? [{ ...task, at: Date.parse(task.startedAt) - Date.parse(run.startedAt) }] : [],
  );
  return (
    <table class="plain timeline" aria-label="Timeline">
      <thead>
        <tr>
          <th>Task</th>
          <th class="number">Time</th>
          <th class="number">Rows</th>
          <th class="track">
            <div class="bar">
              0 s<span class="spacer" />
              {formatElapsed(durationOf(run))}
            </div>
          </th>
        </tr>
      </thead>
      <tbody>
        {started
          .sort((a, b) => a.at - b.at)
          .map(({ key, state, at, durationMs = durationOf(run) - at, rows, attempt }) => (
            <tr>
              <td>
                <StateMark quiet state={state} /> {key}{" "}
                {attempt > 1 && <span class="muted">{countOf(attempt, "attempt")}</span>}
              </td>
              <td class="number">{formatElapsed(durationMs)}</td>
              <td class="number">{rows > 0 ? formatCount(rows) : ""}</td>
              <td class="track">
                <div
                  class={`span ${run.graph.tasks.find((task) => task.key === key)?.layer ?? ""}`}
                  title={`From ${formatElapsed(at)}`}
                  style={{ marginLeft: share(at), width: share(durationMs) }}
                />
              </td>
            </tr>
          ))}
      </tbody>
    </table>
  );
}

function Quality({ run }: { run: RunProgress }) {
  const writes = run.tasks.flatMap(tablesWritten);
  const warnings = run.tasks.flatMap(({ key, activity }) =>
    activity.flatMap((item) => (item.kind === "warning" ? [`${key}: ${item.message}`] : [])),
  );
  return (
    <div class="quality-tables">
      {warnings.map((text) => (
        <p class="violated">Warning from {text}</p>
      ))}
      {writes.some(({ expectations }) => expectations?.length) ? (
        <Expectations writes={writes} />
      ) : (
        <p class="muted">No task checked an expectation.</p>
      )}
      {writes.length > 0 && (
        <table class="plain" aria-label="Tables written">
          <thead>
            <tr>
              <th>Table written</th>
              <th>Operation</th>
              <th class="number">Version</th>
              <th class="number">Rows</th>
              <th class="number">Quarantined</th>
            </tr>
          </thead>
          <tbody>
            {writes.map(({ table, operation, version, rows, quarantined = 0 }) => (
              <tr>
                <td>{table}</td>
                <td>{operation}</td>
                {[version, rows, quarantined].map((count) => (
                  <td class="number">{formatCount(count)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </div>
  );
}
