import { Interrupted } from "../api/interrupted.js";

/** The `await`s that cell code is in. Without a hold on them, an interrupted cell would wake up and go on. */
export class Waits {
  private readonly pending = new Set<(reason: Error) => void>();
  private stopped = false;

  guard<T>(value: T): Promise<Awaited<T>> {
    return new Promise((resolve, reject) => {
      const settled = Promise.resolve(value);
      // A wait in a `catch` block never ends, so that a loop that retries cannot outlive the stop.
      if (this.stopped) return void settled.catch(() => undefined);
      this.pending.add(reject);
      void settled.then(resolve, reject).then(() => this.pending.delete(reject));
    });
  }

  /** Makes every wait throw, so that `finally` blocks run. */
  stop(): void {
    this.stopped = true;
    for (const reject of this.pending) reject(new Interrupted());
    this.pending.clear();
  }

  resume(): void {
    this.stopped = false;
  }
}

/** `for await` with each step going through `wait`. */
export function guardEach<T>(
  values: AsyncIterable<T> | Iterable<T>,
  wait: <V>(value: V) => Promise<Awaited<V>>,
): AsyncIterable<T> {
  async function* lift() {
    for (const value of values as Iterable<T>) yield await wait(value);
  }
  const iterator =
    Symbol.asyncIterator in Object(values) ? (values as AsyncIterable<T>)[Symbol.asyncIterator]() : lift();
  return {
    [Symbol.asyncIterator]: () => ({
      next: () => wait(iterator.next()),
      return: async () => (await iterator.return?.(undefined)) ?? { done: true, value: undefined },
    }),
  };
}
