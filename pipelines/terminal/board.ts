import { printable, truncate } from "../../kernels/display/text-table.js";
import type { RunProgress } from "../run/progress.js";
import { describeWork, formatElapsed } from "../run/wording.js";
import { paintFor } from "./style.js";

const FRAMES = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏";
const FRAME_MS = 100;

/** The running tasks, redrawn in place at the bottom of a terminal. */
export class Board {
  private height = 0;
  private frame = 0;
  private readonly timer = setInterval(() => this.draw(), FRAME_MS).unref();

  constructor(
    private readonly run: RunProgress,
    private readonly stream: NodeJS.WriteStream,
  ) {}

  /** Makes room for other output. The next frame comes back under it. */
  erase(): void {
    if (this.height > 0) this.stream.write(`\x1b[${this.height}A\x1b[0J`);
    this.height = 0;
  }

  close(): void {
    clearInterval(this.timer);
    this.erase();
  }

  private draw(): void {
    const { run, stream } = this;
    const paint = paintFor(stream);
    const fit = (text: string) => truncate(printable(text), Math.max(10, (stream.columns || 80) - 3));
    const spinner = paint("cyan", FRAMES.charAt(this.frame++ % FRAMES.length));
    const running = run.tasks
      .filter(({ state }) => state === "RUNNING")
      .slice(0, Math.max(1, (stream.rows || 24) - 3));
    const planned = run.tasks.slice(0, run.graph.tasks.length).filter(({ state }) => state !== "SKIPPED");
    const ended = planned.filter(({ state }) => state !== "PENDING" && state !== "RUNNING");
    const lines = [
      ...running.map(
        (task) => `${spinner} ${fit([task.key, describeWork(task), task.cell?.title ?? ""].join("  "))}`,
      ),
      paint(
        "dim",
        `  ${fit(`${ended.length} of ${planned.length} done · ${formatElapsed(Date.now() - Date.parse(run.startedAt))}`)}`,
      ),
    ];
    this.erase();
    stream.write(`${lines.join("\n")}\n`);
    this.height = lines.length;
  }
}
