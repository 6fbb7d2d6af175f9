import { AssayError } from "../error.js";
import { stringValue } from "./tokenize.js";
import { maybeInside, maybeName, type Node, print, split } from "./tree.js";

/** Reads a statement from left to right. A `maybe` method or `take` moves on only if it finds its thing. */
export class Cursor {
  constructor(
    readonly nodes: Node[],
    public position = 0,
  ) {}

  get done(): boolean {
    return this.position >= this.nodes.length;
  }

  peek(ahead = 0): Node | undefined {
    return this.nodes[this.position + ahead];
  }

  /** Whether these keywords or symbols come next, such as `IF NOT EXISTS`. */
  sees(phrase: string): boolean {
    if (!phrase.includes(" ")) return this.peek()?.key === phrase;
    return phrase.split(" ").every((key, i) => this.peek(i)?.key === key);
  }

  take(phrase: string): boolean {
    if (!this.sees(phrase)) return false;
    this.position += phrase.split(" ").length;
    return true;
  }

  expect(phrase: string): void {
    if (!this.take(phrase)) throw this.unexpected(phrase);
  }

  expectEnd(): void {
    if (!this.done) throw this.unexpected("the end of the statement");
  }

  next(): Node {
    const node = this.peek();
    if (!node) throw this.unexpected("more");
    this.position++;
    return node;
  }

  name(): string {
    return this.read(maybeName(this.peek()), "a name");
  }

  /** A dotted name, in its parts. */
  path(): string[] {
    const parts = [this.name()];
    while (this.take(".")) parts.push(this.name());
    return parts;
  }

  maybeString(): string | undefined {
    return this.peek()?.kind === "string" ? this.string() : undefined;
  }

  string(): string {
    const node = this.peek();
    return this.read(node?.kind === "string" ? stringValue(node.text) : undefined, "text in quotes");
  }

  number(): number {
    const node = this.peek();
    return this.read(node?.kind === "number" ? parseFloat(node.text) : undefined, "a number");
  }

  group(): Node[] {
    return this.read(maybeInside(this.peek()), '"("');
  }

  /** Reads each item of a list in parentheses. */
  list<T>(readItem: (item: Cursor) => T): T[] {
    return split(this.group()).map((nodes) => {
      const item = new Cursor(nodes);
      const value = readItem(item);
      item.expectEnd();
      return value;
    });
  }

  names(): string[] {
    return this.list((item) => item.name());
  }

  /** The nodes up to the first of these phrases that is outside any `CASE`, or else to the end. */
  until(...phrases: string[]): Node[] {
    const start = this.position;
    for (let depth = 0; !this.done; this.position++) {
      if (depth === 0 && phrases.some((phrase) => this.sees(phrase))) break;
      if (this.sees("CASE")) depth++;
      else if (depth > 0 && this.sees("END")) depth--;
    }
    return this.nodes.slice(start, this.position);
  }

  /** The text of an expression or a query, which ends as in `until` and may not be empty. */
  text(...phrases: string[]): string {
    const nodes = this.until(...phrases);
    if (nodes.length === 0) throw this.unexpected("an expression");
    return print(nodes);
  }

  unexpected(expected: string): AssayError {
    const rest = print(this.nodes.slice(this.position, this.position + 4)).slice(0, 60);
    const last = print(this.nodes.slice(-4)).slice(-60);
    const place = this.done ? `after "${last}"` : `at "${rest}"`;
    return new AssayError(`SQL syntax error ${place}: expected ${expected}.`);
  }

  private read<T>(value: T | undefined, expected: string): T {
    if (value === undefined) throw this.unexpected(expected);
    this.position++;
    return value;
  }
}
