import { type Disposable, type Memento, window, workspace } from "vscode";
import type { RunEvent, RunResult } from "../../pipelines/run/events.js";
import type { RunProgress } from "../../pipelines/run/progress.js";
import { needsRepair } from "../../pipelines/run/wording.js";
import { command, execute, notify, type Subject } from "../command.js";
import { toError } from "../project/cli.js";
import { maybeJob } from "../project/commands.js";
import type { Project } from "../project/project.js";
import type { RunHistory } from "./history.js";
import { askValues } from "./values.js";

export function registerRunCommands(project: Project, history: RunHistory, state: Memento): Disposable[] {
  /** Runs `bundle run` or `bundle repair` to its end. The views follow it as they follow a run in a terminal. */
  async function launch(...args: string[]): Promise<RunResult | undefined> {
    const cli = await project.cli();
    await workspace.saveAll(false);
    let lastLine = "null";
    const ending = await cli.run([...args, "-o", "json"], (line) => (lastLine = line));
    const last = JSON.parse(lastLine) as RunEvent | null;
    history.refresh();
    if (last?.event !== "run_finished") {
      if (ending.code !== 0) throw toError(ending);
      return undefined;
    }
    announce(history.find(last.run_id));
    return last.result;
  }

  async function runJob({ job }: Subject, ...args: string[]) {
    const graph = await maybeJob(project, job);
    return graph && launch("run", graph.job, ...args);
  }

  async function runTask({ job, task }: Subject, select: (key: string) => string) {
    const graph = await maybeJob(project, job);
    const key =
      task ??
      (graph &&
        (await window.showQuickPick(
          graph.tasks.map(({ key }) => key),
          { title: "Task" },
        )));
    return key === undefined ? undefined : runJob({ job: graph?.job }, `--only=${select(key)}`);
  }

  async function runWithParameters({ job }: Subject) {
    const graph = await maybeJob(project, job);
    if (!graph) return undefined;
    const memory = `parameters:${graph.job}`;
    const last = new Map(Object.entries(state.get<Record<string, string>>(memory, {})));
    const settings = graph.parameters.map(({ name, default: defaultValue }) => ({
      name,
      defaultValue,
      value: last.get(name) ?? defaultValue,
    }));
    const values = await askValues(`Run ${graph.job}`, "$(play) Run", settings);
    if (!values) return undefined;
    await state.update(memory, values);
    return runJob(
      graph,
      ...Object.entries(values).map(([name, value]) => `--params=${name}=${quote(value)}`),
    );
  }

  return [
    command("runJob", runJob),
    command("runStale", (subject) => runJob(subject, "--stale")),
    command("runWithParameters", runWithParameters),
    command("runTask", (subject) => runTask(subject, (key) => key)),
    command("runUpTo", (subject) => runTask(subject, (key) => `+${key}`)),
    command("runFrom", (subject) => runTask(subject, (key) => `${key}+`)),
    command("runUpstream", async (subject) => {
      const upstream =
        (await maybeJob(project, subject.job))?.tasks.find(({ key }) => key === subject.task)?.depends_on ??
        [];
      return runJob(subject, `--only=${upstream.map(({ task_key }) => `+${task_key}`).join(",")}`);
    }),
    command("repair", async (subject) => {
      const run = await history.maybeRun(subject, "run to repair", needsRepair);
      return run && launch("repair", run.id);
    }),
    command("cancel", async (subject) => {
      const run = await history.maybeRun(subject, "run in progress", ({ state }) => state === "RUNNING");
      if (run) await (await project.cli()).text("cancel", run.id);
    }),
  ];
}

/** In `--params` a comma may start the next pair, unless it stands in quotes. */
function quote(value: string): string {
  return value.includes(",") ? `"${value.replaceAll('"', '""')}"` : value;
}

/** Success shows in the status bar. Only what needs the user gets a notification. */
function announce({ id: run, job, tasks }: RunProgress): void {
  const failed = tasks.find(({ state }) => state === "FAILED" || state === "TIMEDOUT");
  if (tasks.every(({ state }) => state === "SKIPPED")) notify("info", `${job} is up to date.`);
  if (!failed) return;
  notify("error", `${failed.key} failed: ${failed.failure?.message.split("\n")[0] ?? "it timed out."}`, {
    "Go to Cell": () => execute("openTask", { job, run, task: failed.key }),
    "Show Log": () => execute("showLog", { run, task: failed.key }),
    Repair: () => execute("repair", { run }),
  });
}
