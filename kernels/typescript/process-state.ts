import { cancelTimers } from "./timers.js";

/** The state of the process that a notebook can change, and that the next notebook must not find changed. */
export class ProcessState {
  private readonly cwd = process.cwd();
  private readonly env = { ...process.env };
  private readonly argv = process.argv;
  private readonly globals = Object.getOwnPropertyDescriptors(globalThis);
  private readonly builtins = fingerprintBuiltins();
  private readonly resources = countResources();

  /** Says whether all is as it was. If not, only a new process is clean. */
  restore(): boolean {
    cancelTimers();
    process.chdir(this.cwd);
    process.argv = this.argv;
    process.exitCode = undefined;
    for (const name of Object.keys(process.env)) {
      if (!(name in this.env)) Reflect.deleteProperty(process.env, name);
    }
    Object.assign(process.env, this.env);
    const builtins = fingerprintBuiltins();
    return (
      this.hasSameGlobals() &&
      countResources() <= this.resources &&
      builtins.length === this.builtins.length &&
      builtins.every((value, i) => Object.is(value, this.builtins[i]))
    );
  }

  /** Node loads some globals on first use, and turns their getters into values then. */
  private hasSameGlobals(): boolean {
    return Object.entries(Object.getOwnPropertyDescriptors(globalThis)).every(([name, { value }]) => {
      const before = Object.hasOwn(this.globals, name) ? this.globals[name] : undefined;
      return before !== undefined && (!("value" in before) || Object.is(before.value, value));
    });
  }
}

/** Timers, servers and connections that keep the process busy, and listeners on the process itself. */
function countResources(): number {
  const handles = process
    .getActiveResourcesInfo()
    .filter((type) => /Timeout|TCP|UDP|Process|FSEvent|StatWatcher/.test(type));
  const events = process.eventNames().filter((name) => name !== "exit");
  return events.reduce((count, name) => count + process.listenerCount(name), handles.length);
}

/** The members of the objects that code most often patches. */
function fingerprintBuiltins(): unknown[] {
  const classes = [Object, Array, String, Number, BigInt, Date, Promise, Map, Set];
  const objects = [
    console,
    Math,
    JSON,
    ...classes,
    ...classes.map(({ prototype }): object => prototype as object),
  ];
  return objects.flatMap((object) =>
    Object.values(Object.getOwnPropertyDescriptors(object)).map(({ value }): unknown => value),
  );
}
