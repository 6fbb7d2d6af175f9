import type { Disposable } from "vscode";
import type { Kernel } from "../../kernels/client/kernel.js";
import type { Project } from "./project.js";

/** A kernel that belongs to no notebook, so no running cell holds it up. It starts on first use, and again if it dies. */
export class SpareKernel implements Disposable {
  private current?: { place: string; kernel: Promise<Kernel> };

  constructor(private readonly project: Project) {}

  async get(): Promise<Kernel> {
    const cli = await this.project.cli();
    const context = {
      warehouse: this.project.warehouse ?? "",
      engine: this.project.bundle?.engine,
      parameters: {},
    };
    const place = JSON.stringify([cli.installation, context]);
    if (this.current?.place !== place) this.dispose();
    if (this.current) return this.current.kernel;

    const kernel = cli.startKernel().then(async (started) => {
      await started.request("open", context);
      return started;
    });
    this.current = { place, kernel };
    const forget = () => {
      if (this.current?.kernel === kernel) this.current = undefined;
    };
    void kernel.then(({ ended }) => ended).then(forget, forget);
    return kernel;
  }

  dispose(): void {
    void this.current?.kernel.then((kernel) => kernel.shutdown()).catch(() => undefined);
    this.current = undefined;
  }
}
