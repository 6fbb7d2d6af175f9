import { homedir } from "node:os";
import { dirname, resolve } from "node:path";
import { AssayError } from "../../../lakehouse/error.js";
import { didYouMean } from "../../../lakehouse/suggest.js";
import type { NotebookContext, Widget } from "../../protocol.js";

export interface NumberLimits {
  min?: number;
  max?: number;
  integer?: boolean;
}

/** A notebook's parameters. A value that the run or the editor gives wins over a widget's default. */
export class Widgets {
  /** Every name that was declared or asked for. */
  readonly known = new Set<string>();
  private readonly declared = new Map<string, Omit<Widget, "value">>();
  private readonly given: Map<string, string>;
  private readonly used = new Set<string>();

  constructor(private readonly context: NotebookContext) {
    this.given = new Map(Object.entries(context.parameters));
  }

  declare(widget: Omit<Widget, "value">): void {
    this.declared.set(widget.name, widget);
    this.known.add(widget.name);
  }

  remove(name?: string): void {
    if (name === undefined) this.declared.clear();
    else this.declared.delete(name);
  }

  set(parameters: Record<string, string>): void {
    for (const [name, value] of Object.entries(parameters)) this.given.set(name, value);
  }

  get names(): string[] {
    return [...new Set([...this.declared.keys(), ...this.given.keys()])];
  }

  list(): Widget[] {
    return this.names.map((name) => {
      const value = this.given.get(name);
      const widget = this.declared.get(name) ?? { name, type: "text", defaultValue: value ?? "" };
      return { ...widget, value: value ?? widget.defaultValue };
    });
  }

  maybeGet(name: string): string | undefined {
    this.used.add(name);
    this.known.add(name);
    return this.given.get(name) ?? this.declared.get(name)?.defaultValue;
  }

  get(name: string): string {
    const value = this.maybeGet(name);
    if (value === undefined) {
      const advice = ` Declare it with dbutils.widgets.text("${name}", "default"), or pass it with --params.`;
      throw new AssayError(
        `There is no widget or parameter named "${name}".${didYouMean(name, this.names) || advice}`,
      );
    }
    const choices = this.declared.get(name)?.choices;
    if (choices && !choices.includes(value)) throw refusal(name, `one of ${choices.join(", ")}`, value);
    return value;
  }

  getNumber(name: string, { min = -Infinity, max = Infinity, integer = false }: NumberLimits = {}): number {
    const text = this.get(name);
    const value = /^\s*[-+]?(\d+(_\d{3})*\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i.test(text)
      ? Number(text.replaceAll("_", ""))
      : NaN;
    if ((integer ? Number.isSafeInteger(value) : Number.isFinite(value)) && value >= min && value <= max)
      return value;
    throw refusal(name, `${integer ? "a whole number" : "a number"}${describeRange(min, max)}`, text);
  }

  getPath(name: string): string {
    const path = this.get(name);
    if (path === "" || /^(\/Volumes\/|[a-z][a-z0-9+]+:\/)/i.test(path)) return path;
    const base = this.context.parameterBases?.[name] ?? dirname(this.context.path ?? "./cell");
    return resolve(
      base,
      path.replace(/^~(?=$|[\\/])/, () => homedir()),
    );
  }

  takeUsed(): string[] {
    const used = [...this.used];
    this.used.clear();
    return used;
  }
}

function refusal(name: string, expected: string, value: string): AssayError {
  return new AssayError(`The parameter "${name}" must be ${expected}, but it is ${JSON.stringify(value)}.`);
}

function describeRange(min: number, max: number): string {
  if (min === -Infinity) return max === Infinity ? "" : ` of at most ${max}`;
  return max === Infinity ? ` of at least ${min}` : ` from ${min} to ${max}`;
}
