import { countOf } from "../../kernels/display/count.js";
import type { RunEvent, RunStarted, TaskEvent, TaskFinished } from "../run/events.js";
import { applyEvent, type RunProgress, startProgress } from "../run/progress.js";
import { describeWork } from "../run/wording.js";
import { Board } from "./board.js";
import { formatFailure } from "./failure.js";
import { markOf, paintFor } from "./style.js";

/**
 * - `job` shows progress: live on a terminal, and as plain lines elsewhere.
 * - `lines` keeps to plain lines, for runs that share a terminal.
 * - `notebook` shows the output and little else.
 * - `json` prints the events themselves.
 */
export type PrintMode = "job" | "lines" | "notebook" | "json";

/** Shows a run's events as they come. What tasks print goes to the stream that they printed it on. */
export class Printer {
  progress?: RunProgress;
  private board?: Board;
  private readonly paint = paintFor(process.stderr);
  /** The start of a line that a task has not ended yet. Tasks that run side by side never share a line. */
  private readonly partial = { stdout: new Map<string, string>(), stderr: new Map<string, string>() };
  private readonly failures = new Set<string>();

  constructor(private readonly mode: PrintMode) {}

  readonly onEvent = (event: RunEvent): void => {
    if (event.event === "run_started") this.progress = startProgress(event);
    if (this.progress) applyEvent(this.progress, event);
    if (this.mode === "json") process.stdout.write(`${JSON.stringify(event)}\n`);
    if (event.event === "run_started") this.start(event);
    else if (event.event === "run_finished") this.board?.close();
    else this.show(event);
  };

  private start({ job, run_id, target, selected, repairs }: RunStarted): void {
    const facts = [
      `run ${run_id}`,
      ...(repairs ? [`repairing run ${repairs}`] : []),
      ...(target && target !== "default" ? [`target ${target}`] : []),
    ];
    this.report(`${this.paint("bold", job)}: ${[...facts, countOf(selected.length, "task")].join(", ")}`);
    if (this.mode === "job" && process.stderr.isTTY && process.env.TERM !== "dumb" && this.progress)
      this.board = new Board(this.progress, process.stderr);
  }

  private show(event: TaskEvent): void {
    const { task } = event;
    if (event.event === "task_output" && this.mode !== "json") this.print(task, event.stream, event.text);
    if (event.event === "task_started" && !this.board)
      this.report(
        `${markOf("RUNNING", this.paint)} ${task}${event.attempt > 1 ? ` (attempt ${event.attempt})` : ""}`,
      );
    if (event.event === "task_activity" && event.activity.kind === "warning")
      this.write("stderr", `${this.paint("yellow", "warning")}: ${event.activity.message}\n`);
    if (event.event === "task_retrying")
      this.report(`${this.paint("yellow", "↻")} ${task} is tried again after: ${event.failure.message}`);
    if (event.event === "task_finished") this.finish(event);
  }

  private finish(event: TaskFinished): void {
    const { task, state, reason } = event;
    for (const stream of ["stdout", "stderr"] as const)
      if (this.partial[stream].get(task)) this.print(task, stream, "\n");
    const progress = this.progress?.tasks.find(({ key }) => key === task);
    const details = [
      state === "SUCCESS" ? "" : state,
      progress ? describeWork(progress) : "",
      reason ?? "",
      event.outcome ?? "",
    ].filter(Boolean);
    if (state !== "SKIPPED")
      this.report(`${markOf(state, this.paint)} ${task}  ${this.paint("dim", details.join(" · "))}`);
    // One bad parameter fails every task that starts with it.
    const cause = event.failure?.expected ? event.failure.message : task;
    if (event.failure && !this.failures.has(cause))
      this.write("stderr", `${this.paint("red", formatFailure(event))}\n`);
    if (event.failure) this.failures.add(cause);
  }

  private print(task: string, stream: "stdout" | "stderr", text: string): void {
    const all = (this.partial[stream].get(task) ?? "") + text;
    const end = this.mode === "notebook" ? all.length : all.lastIndexOf("\n") + 1;
    this.partial[stream].set(task, all.slice(end));
    if (end > 0) this.write(stream, all.slice(0, end));
  }

  private report(line: string): void {
    if (this.mode === "job" || this.mode === "lines") this.write("stderr", `${line}\n`);
  }

  private write(stream: "stdout" | "stderr", text: string): void {
    this.board?.erase();
    process[stream].write(text);
  }
}
