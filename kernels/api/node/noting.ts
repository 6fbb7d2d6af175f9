import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { currentHost } from "../current-host.js";

/** The same function, but the path that it is given becomes an input of the running task. */
export function noting<F extends (...args: never[]) => unknown>(read: F): F {
  return new Proxy(read, {
    apply(target, self, args: unknown[]) {
      const [path] = args;
      if (typeof path === "string" || path instanceof URL)
        currentHost().dependOn(path instanceof URL ? fileURLToPath(path) : resolve(path));
      return Reflect.apply(target, self, args) as unknown;
    },
  });
}
