import { spawn } from "node:child_process";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { type Kernel, startKernel } from "../../kernels/client/kernel.js";
import { AssayError } from "../../lakehouse/error.js";
import type { Installation } from "./installation.js";

export interface Ending {
  code: number | null;
  stderr: string;
}

const STDERR_KEPT = 4000;

/** The workspace's `bundle` command and kernel, for one bundle and target. */
export class Cli {
  constructor(
    readonly installation: Installation,
    readonly cwd: string,
    readonly target?: string,
  ) {}

  /** Runs a command to its end, and passes on each line that it prints. No shell reads the arguments. */
  run([name = "", ...args]: string[], onLine: (line: string) => void): Promise<Ending> {
    const { node, root } = this.installation;
    const target = this.target === undefined ? [] : [`--target=${this.target}`];
    const child = spawn(node, [join(root, "dist", "bundle.js"), name, ...target, ...args], {
      cwd: this.cwd,
      env: { ...process.env, NO_COLOR: "1" },
      stdio: ["ignore", "pipe", "pipe"],
      windowsHide: true,
    });
    let stderr = "";
    child.stderr
      .setEncoding("utf8")
      .on("data", (text: string) => (stderr = (stderr + text).slice(-STDERR_KEPT)));
    createInterface({ input: child.stdout }).on("line", onLine);
    return new Promise((resolve, reject) => {
      child.on("error", reject).on("close", (code) => resolve({ code, stderr }));
    });
  }

  async text(...args: string[]): Promise<string> {
    const lines: string[] = [];
    const ending = await this.run(args, (line) => lines.push(line));
    // `validate` exits with 1 when it has found problems, and those are the answer.
    if (ending.code !== 0 && lines.length === 0) throw toError(ending);
    return lines.join("\n");
  }

  async json<T>(...args: string[]): Promise<T> {
    return JSON.parse(await this.text(...args)) as T;
  }

  startKernel(): Promise<Kernel> {
    const { node, root } = this.installation;
    return startKernel({ command: [node, join(root, "dist", "kernel.js")], cwd: this.cwd });
  }
}

export function toError({ code, stderr }: Ending): AssayError {
  return new AssayError(
    stderr.trim().replace(/^error: /i, "") || `The bundle command ended with code ${code ?? "none"}.`,
  );
}
