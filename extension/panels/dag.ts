import { Disposable, type Uri, window, workspace } from "vscode";
import type { GraphOutput } from "../../pipelines/cli/graph.js";
import { findEdges, type Lineage } from "../../pipelines/lineage/graph.js";
import { command } from "../command.js";
import { debounce } from "../debounce.js";
import type { Catalog } from "../project/catalog.js";
import { maybeJob } from "../project/commands.js";
import { LACKS } from "../project/installation.js";
import type { Project } from "../project/project.js";
import type { RunHistory } from "../runs/history.js";
import type { DagState, PageState } from "../views/messages.js";
import { createTab, Panel } from "./panel.js";

const DAG_TYPE = "assay.dag";

export function registerDag(
  extension: Uri,
  project: Project,
  history: RunHistory,
  catalog: Catalog,
): Disposable[] {
  const panels = new Map<string, Panel>();

  function open(job: string, tab = createTab(DAG_TYPE, job)): void {
    const panel = new Panel(extension, tab, async () => {
      const lineage = await (await project.cli()).json<Lineage>("lineage", "-o", "json");
      return { ...lineage, edges: findEdges(lineage) };
    });
    let stale: DagState["stale"] = [];
    const draw = () => panel.show(toState(project, history, job, stale));
    const findStale = debounce(300, async () => {
      // In a job that never ran, every task would be marked.
      const [latest] = history.runsOf(job);
      if (!panel.tab.visible || !latest || latest.state === "RUNNING") return;
      const graph = await (await project.cli()).json<GraphOutput>("graph", job, "--stale", "-o", "json");
      stale = Object.entries(graph.stale ?? {});
      draw();
    });
    const forgetStale = history.onDidEnd((run) => run.job === job && (stale = []));
    const listeners = Disposable.from(
      forgetStale,
      ...[project.onDidChange, history.onDidChange].map((event) => event(draw)),
      catalog.onDidChange(findStale),
      workspace.onDidSaveTextDocument(findStale),
      workspace.onDidSaveNotebookDocument(findStale),
      panel.tab.onDidChangeViewState(findStale),
    );
    panels.set(job, panel);
    panel.tab.onDidDispose(() => {
      listeners.dispose();
      panels.delete(job);
    });
    draw();
    findStale();
  }

  return [
    // After a reload of the window, the tab's title says which job it showed.
    window.registerWebviewPanelSerializer(DAG_TYPE, {
      deserializeWebviewPanel: (tab) => project.loaded.then(() => open(tab.title, tab)),
    }),
    command("showDag", async (subject) => {
      const graph = await maybeJob(project, subject.job);
      if (graph && panels.has(graph.job)) panels.get(graph.job)?.tab.reveal();
      else if (graph) open(graph.job);
    }),
  ];
}

function toState(project: Project, history: RunHistory, job: string, stale: DagState["stale"]): PageState {
  const graph = project.jobs.find((each) => each.job === job);
  if (!graph)
    return {
      page: "message",
      text: project.lack ? LACKS[project.lack] : `The bundle has no job named "${job}".`,
      failed: true,
    };
  const runs = history.runsOf(job);
  const latest = runs.find(({ state }) => state === "RUNNING") ?? runs[0];
  const run = latest && {
    id: latest.id,
    state: latest.state,
    startedAt: latest.startedAt,
    updatedAt: latest.updatedAt,
  };
  const error = project.problems.find(({ severity }) => severity === "error");
  const problem = error && `The bundle has an error, so this graph may be out of date. ${error.message}`;
  return {
    page: "dag",
    graph,
    run,
    tasks: history.latestTasks(job),
    stale: run?.state === "RUNNING" ? [] : stale,
    problem,
  };
}
