import { pathToFileURL } from "node:url";
import { packagePath } from "../package.js";

const ownCode = pathToFileURL(packagePath("dist")).href;
const running = new Set<NodeJS.Timeout>();

/** Notes the timers that a user's cells and modules start. Those of libraries and of the kernel go on as usual. */
export function watchTimers(): void {
  const watched = <Start extends typeof setTimeout | typeof setInterval>(start: Start, repeats: boolean) =>
    new Proxy(start, {
      apply: function apply(target, self, [callback, ...rest]: unknown[]) {
        if (typeof callback !== "function" || !isCalledByUser(apply))
          return Reflect.apply(target, self, [callback, ...rest]) as unknown;
        const fire = (...args: unknown[]) => {
          if (!repeats) running.delete(timer);
          Reflect.apply(callback, timer, args);
        };
        const timer = Reflect.apply(target, self, [fire, ...rest]) as NodeJS.Timeout;
        running.add(timer);
        return timer;
      },
    });
  globalThis.setTimeout = watched(setTimeout, false);
  globalThis.setInterval = watched(setInterval, true);
}

export function cancelTimers(): void {
  for (const timer of running) clearTimeout(timer);
  running.clear();
}

function isCalledByUser(callee: (...args: never[]) => unknown): boolean {
  const trace = { stack: "" };
  Error.captureStackTrace(trace, callee);
  const [, caller = ""] = trace.stack.split("\n", 2);
  return (
    caller.includes("assay-cell-") ||
    !["node_modules", "node:", ownCode].some((mark) => caller.includes(mark))
  );
}
