import { onAbort } from "./stop.js";

/** Lets at most `size` pieces of work run at once. The rest wait in order. */
export class Slots {
  private taken = 0;
  private readonly waiting = new Set<() => void>();

  constructor(public size: number) {}

  /** Rejects with the signal's reason if it aborts during the wait. */
  async run<T>(signal: AbortSignal, work: () => Promise<T>): Promise<T> {
    if (this.taken < this.size) this.taken++;
    else await this.inherit(signal);
    try {
      return await work();
    } finally {
      const [next] = this.waiting;
      if (next) next();
      else this.taken--;
    }
  }

  private inherit(signal: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      const wake = () => {
        this.waiting.delete(wake);
        stopListening();
        resolve();
      };
      this.waiting.add(wake);
      const stopListening = onAbort(signal, () => {
        this.waiting.delete(wake);
        reject(signal.reason as Error);
      });
    });
  }
}
