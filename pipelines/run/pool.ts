import { type Kernel, startKernel } from "../../kernels/client/kernel.js";
import { kernelCommand } from "../../kernels/package.js";
import { Slots } from "./slots.js";

/** A notebook that leaves a query or a loop running past this costs its kernel. */
const CLOSE_LIMIT_MS = 3000;

/** Keeps kernels warm from one task to the next, and limits how many notebooks run at once. */
export class KernelPool {
  readonly slots = new Slots(1);
  /** The last is the most recently used. Some may still be starting. */
  private readonly idle: Promise<Kernel>[] = [];
  private readonly ending = new Set<Promise<void>>();

  /** Lends a pool, and ends its kernels afterwards. */
  static async use<T>(work: (pool: KernelPool) => Promise<T>): Promise<T> {
    const pool = new KernelPool();
    try {
      return await work(pool);
    } finally {
      await pool.close();
    }
  }

  /** Starts kernels ahead of need, until this many are idle. Those that will have to wait get ready meanwhile. */
  warm(count: number): void {
    while (this.idle.length < count) {
      const waits = this.idle.length > 0;
      const kernel = startKernel({ command: kernelCommand() });
      // The task that takes it reports any failure.
      kernel.then((started) => waits && started.request("warmUp", null)).catch(() => undefined);
      this.idle.unshift(kernel);
    }
  }

  /** Lends one of Assay's kernels. It is kept only if the notebook leaves it clean. */
  withKernel<T>(signal: AbortSignal, use: (kernel: Kernel) => Promise<T>): Promise<T> {
    return this.slots.run(signal, async () => {
      const kernel = await this.take();
      try {
        signal.throwIfAborted();
        return await use(kernel);
      } finally {
        await this.takeBack(kernel);
      }
    });
  }

  /** Starts a kernel for one notebook alone. */
  withOwnKernel<T>(
    signal: AbortSignal,
    start: () => Promise<Kernel>,
    use: (kernel: Kernel) => Promise<T>,
  ): Promise<T> {
    return this.slots.run(signal, async () => {
      const kernel = await start();
      try {
        return await use(kernel);
      } finally {
        await kernel.shutdown();
      }
    });
  }

  async close(): Promise<void> {
    const idle = this.idle.splice(0).map(async (kernel) => (await kernel).shutdown());
    await Promise.allSettled([...idle, ...this.ending]);
  }

  private async take(): Promise<Kernel> {
    const kernel = await (this.idle.pop() ?? startKernel({ command: kernelCommand() }));
    return kernel.isAlive ? kernel : this.take();
  }

  private async takeBack(kernel: Kernel): Promise<void> {
    const limit = setTimeout(() => void kernel.shutdown(), CLOSE_LIMIT_MS);
    const { reusable } = await kernel.request("close", null).catch(() => ({ reusable: false }));
    clearTimeout(limit);
    if (reusable && kernel.isReusable) this.idle.push(Promise.resolve(kernel));
    else this.ending.add(kernel.shutdown());
  }
}
