import { countOf, formatCount } from "../../kernels/display/count.js";
import { formatTextTable } from "../../kernels/display/text-table.js";
import { durationOf, type RunProgress, tablesWritten, type TaskProgress } from "../run/progress.js";
import { formatElapsed, needsRepair } from "../run/wording.js";
import { type Paint, quoteArgument, styleOf } from "./style.js";

/** Each task's time and rows, the data's quality, and the result. */
export function formatSummary(run: RunProgress, paint: Paint): string {
  const columns = [
    { name: "task" },
    { name: "state" },
    { name: "time", alignRight: true },
    { name: "rows", alignRight: true },
    { name: "notes" },
  ];
  const rows = run.tasks.map((task) => [
    task.key,
    task.state,
    task.durationMs === undefined ? "" : formatElapsed(task.durationMs),
    task.rows > 0 ? formatCount(task.rows) : "",
    findNotes(task).join("; "),
  ]);
  const width = rows.some((row) => row[4]) ? 5 : 4;
  const table = formatTextTable(
    columns.slice(0, width),
    rows.map((row) => row.slice(0, width)),
  );
  const cause = run.state === "ABANDONED" ? ": its process died" : "";
  const result = `Run ${run.id} of ${run.job}: ${paint(styleOf(run.state), run.state)} after ${formatElapsed(durationOf(run))}${cause}.`;
  return [table, formatExpectations(run), result].filter(Boolean).join("\n\n");
}

function findNotes(task: TaskProgress): string[] {
  const quarantined = tablesWritten(task).reduce((sum, write) => sum + (write.quarantined ?? 0), 0);
  return [
    ...(task.reason ? [task.reason] : []),
    ...(task.attempt > 1 ? [countOf(task.attempt, "attempt")] : []),
    ...(quarantined > 0 ? [`${formatCount(quarantined)} quarantined`] : []),
  ];
}

function formatExpectations({ tasks }: RunProgress): string {
  const rows = tasks
    .flatMap(tablesWritten)
    .flatMap(({ table, expectations = [] }) =>
      expectations.map(({ name, onViolation, passed, failed }) => [
        name,
        table.split(".").at(-1) ?? table,
        onViolation,
        formatCount(passed),
        formatCount(failed),
      ]),
    );
  const columns = [
    { name: "expectation" },
    { name: "table" },
    { name: "action" },
    { name: "passed", alignRight: true },
    { name: "failed", alignRight: true },
  ];
  return rows.length > 0 ? formatTextTable(columns, rows) : "";
}

/** What to try next. `command` is how the user calls Assay, and `flags` are those that chose the warehouse. */
export function formatNextSteps(run: RunProgress, command: string, flags: string[], paint: Paint): string {
  const writes = run.tasks.flatMap(tablesWritten).filter(({ table }) => /^[\w.]+$/.test(table));
  const last = writes.at(-1)?.table;
  const rejecting = writes.find(({ quarantined }) => quarantined)?.table.replace(/[^.]+$/, "quarantine");
  const steps: [string[], string][] = [
    [["report", run.id], "the DAG, notebooks and charts in one HTML file"],
  ];
  if (needsRepair(run))
    steps.unshift(
      [["repair", run.id], "rerun what did not succeed"],
      [["runs", run.id], "each task's log and error"],
    );
  else if (last) steps.push([["sql", `SELECT * FROM ${last} LIMIT 10`], ""], [["tables"], "list the tables"]);
  if (rejecting) steps.push([["sql", `SELECT * FROM ${rejecting}`], "the rejected records"]);
  const lines = steps.map(
    ([words, purpose]) =>
      `  ${command} ${[...words, ...flags].map(quoteArgument).join(" ")}${purpose && paint("dim", `  # ${purpose}`)}`,
  );
  return ["Next:", ...lines].join("\n");
}
