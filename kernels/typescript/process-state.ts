/** The state of the process that a notebook can change, and that the next notebook must not find changed. */
export class ProcessState {
  private readonly cwd = process.cwd();
  private readonly env = { ...process.env };
  private readonly argv = process.argv;
  private readonly globals = new Set(Reflect.ownKeys(globalThis));
  private readonly builtins = fingerprintBuiltins();
  private readonly resources = countResources();
  private readonly running = new Set<NodeJS.Timeout>();

  /** The timer functions that cells see. They note each timer, so that `restore` can cancel it. */
  readonly timers = {
    setTimeout: Object.assign(
      (callback: (...args: unknown[]) => void, delay?: number, ...args: unknown[]) => {
        const timer = setTimeout(() => {
          this.running.delete(timer);
          callback(...args);
        }, delay);
        this.running.add(timer);
        return timer;
      },
      promisified(setTimeout),
    ),
    setInterval: (...args: Parameters<typeof setInterval>) => {
      const timer = setInterval(...args);
      this.running.add(timer);
      return timer;
    },
  };

  /** Says whether all is as it was. If not, only a new process is clean. */
  restore(): boolean {
    for (const timer of this.running) clearTimeout(timer);
    process.chdir(this.cwd);
    process.argv = this.argv;
    process.exitCode = undefined;
    for (const name of Object.keys(process.env)) {
      if (!(name in this.env)) Reflect.deleteProperty(process.env, name);
    }
    Object.assign(process.env, this.env);
    // Libraries keep their own state under symbols and `__` names, and stay loaded.
    const added = Object.getOwnPropertyNames(globalThis).filter(
      (name) => !this.globals.has(name) && !name.startsWith("__"),
    );
    const builtins = fingerprintBuiltins();
    return (
      added.length === 0 &&
      countResources() <= this.resources &&
      builtins.length === this.builtins.length &&
      builtins.every((value, i) => Object.is(value, this.builtins[i]))
    );
  }
}

/** Timers, servers and connections that keep the process busy. */
function countResources(): number {
  return process
    .getActiveResourcesInfo()
    .filter((type) => /Timeout|TCP|UDP|Process|FSEvent|StatWatcher/.test(type)).length;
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

/** Lets `util.promisify` treat a stand-in as it treats the original. */
function promisified(original: object): object {
  const key = Symbol.for("nodejs.util.promisify.custom");
  return { [key]: Reflect.get(original, key) as unknown };
}
