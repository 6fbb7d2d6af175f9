// The page of `bundle report`.
import { render } from "preact";
import { useEffect, useState } from "preact/hooks";
import { VEGA_LITE_MIME } from "../../../kernels/protocol.js";
import type { ReportContent } from "../../report/content.js";
import graph from "../graph/graph.css";
import { StateMark } from "../graph/state.js";
import { adoptStyles } from "../styles.js";
import { Dashboard, Notebook } from "./notebook.js";
import notebook from "./notebook.css";
import { Overview } from "./overview.js";
import report from "./report.css";

const VIEWS = { overview: "Overview", notebook: "Notebooks", dashboard: "Dashboard" };

type View = keyof typeof VIEWS;

/** The view and task stand in the address, as `#dashboard/task`, so that a link can lead to them. */
function readAddress(): { view: View; task?: string } {
  const [, view = "", task] = /^#(\w+)(?:\/(.*))?$/.exec(location.hash) ?? [];
  return {
    view: Object.hasOwn(VIEWS, view) ? (view as View) : "overview",
    task: task && decodeURIComponent(task),
  };
}

function Report({ run, notebooks }: ReportContent) {
  const [{ view, task }, setAddress] = useState(readAddress);
  useEffect(() => addEventListener("hashchange", () => setAddress(readAddress())), []);
  useEffect(() => scrollTo(0, 0), [view, task]);

  function go(view: View, task?: string) {
    setAddress({ view, task });
    // In an editor's tab the page has no address of its own.
    if (location.protocol !== "vscode-webview:" && top === self)
      location.hash = task === undefined ? view : `${view}/${encodeURIComponent(task)}`;
  }

  const usual =
    view === "dashboard"
      ? notebooks.toSorted((a, b) => countCharts(a) - countCharts(b)).at(-1)
      : notebooks[0];
  const shown = notebooks.find((each) => each.task === task) ?? usual;
  return (
    <>
      <header>
        <h1>{run.job}</h1>
        <span class="muted">Run {run.id}</span>
        <StateMark state={run.state} />
        <span class="spacer" />
        <nav aria-label="Views">
          {Object.entries(VIEWS).map(([each, label]) => (
            <button
              type="button"
              aria-current={each === view}
              disabled={each !== "overview" && !shown}
              onClick={() => go(each as View, task)}
            >
              {label}
            </button>
          ))}
        </nav>
      </header>
      {view === "overview" || !shown ? (
        <Overview
          run={run}
          onOpen={(key) => notebooks.some((each) => each.task === key) && go("notebook", key)}
        />
      ) : (
        <div class="split">
          <nav aria-label="Tasks">
            {notebooks.map((each) => (
              <button type="button" aria-current={each === shown} onClick={() => go(view, each.task)}>
                <StateMark quiet state={run.tasks.find(({ key }) => key === each.task)?.state ?? "SKIPPED"} />
                {each.task}
              </button>
            ))}
          </nav>
          {view === "notebook" ? (
            <Notebook key={shown.task} cells={shown.cells} />
          ) : (
            <Dashboard key={shown.task} cells={shown.cells} />
          )}
        </div>
      )}
    </>
  );
}

function countCharts({ cells }: ReportContent["notebooks"][number]): number {
  return cells
    .flatMap(({ outputs }) => outputs)
    .filter((output) => "data" in output && VEGA_LITE_MIME in output.data).length;
}

adoptStyles(graph, report, notebook);
const content = JSON.parse(document.getElementById("content")?.textContent ?? "") as ReportContent;
render(
  <Report {...content} />,
  document.body.appendChild(Object.assign(document.createElement("div"), { className: "assay report" })),
);
