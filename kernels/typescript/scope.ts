import { runInThisContext } from "node:vm";

type Evaluate = (code: string) => unknown;

const EVALUATOR = "(function () { return eval(arguments[0]); })";

/**
 * The variables that a notebook's cells share.
 *
 * They are real `let` variables, in a chain of closures that grows by a link whenever a cell brings new names.
 * So they are live and as fast as other variables, a notebook's `window` or `fetch` never reaches a library, and
 * dropping the chain drops them all. Code compiled before a link existed cannot see into it; a name that such
 * code mentions is reached through an accessor on the global object.
 */
export class Scope {
  private evaluator: Evaluate;
  private readonly variables = new Set<string>();
  private readonly accessors = new Set<string>();
  private readonly mentioned = new Set<string>();

  constructor(initial: Record<string, unknown>) {
    this.evaluator = runInThisContext(`"use strict"; ${EVALUATOR}`) as Evaluate;
    this.declare(Object.keys(initial));
    for (const [name, value] of Object.entries(initial)) this.assign(name, value);
  }

  declare(names: string[]): void {
    const fresh = names.filter((name) => !this.variables.has(name));
    if (fresh.length === 0) return;
    this.evaluator = this.evaluator(`let ${fresh.join(", ")}; ${EVALUATOR}`) as Evaluate;
    for (const name of fresh) {
      this.variables.add(name);
      if (!this.mentioned.has(name) || !this.mayBeGlobal(name)) continue;
      this.defineAccessor(name, this.evaluator(`() => ${name}`) as () => unknown, this.setterOf(name));
    }
  }

  /** Binds an imported name. It follows `read`, unless it has to hide a variable or a built-in. */
  link(name: string, read: () => unknown): void {
    if (!this.variables.has(name) && this.mayBeGlobal(name)) {
      this.defineAccessor(name, read);
    } else {
      this.declare([name]);
      this.assign(name, read());
    }
  }

  evaluate(code: string, mentions: Iterable<string>): unknown {
    for (const name of mentions) this.mentioned.add(name);
    return this.evaluator(code);
  }

  dispose(): void {
    for (const name of this.accessors) Reflect.deleteProperty(globalThis, name);
  }

  private assign(name: string, value: unknown): void {
    this.setterOf(name)(value);
  }

  private setterOf(name: string): (value: unknown) => void {
    return this.evaluator(`(__assay) => { ${name} = __assay; }`) as (value: unknown) => void;
  }

  private mayBeGlobal(name: string): boolean {
    return this.accessors.has(name) || !(name in globalThis || PROBED_BY_LIBRARIES.has(name));
  }

  private defineAccessor(name: string, get: () => unknown, set?: (value: unknown) => void): void {
    this.accessors.add(name);
    Object.defineProperty(globalThis, name, { get, set, configurable: true });
  }
}

/** A library that finds one of these on the global object believes that it runs in a browser or a loader. */
const PROBED_BY_LIBRARIES = new Set(["window", "document", "self", "define", "module", "exports"]);
