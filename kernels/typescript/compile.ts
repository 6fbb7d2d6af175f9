import { type Node, parse, type Program } from "acorn";
import { full, simple } from "acorn-walk";
import MagicString from "magic-string";
import type { Place } from "../../lakehouse/error.js";
import { assignDeclarations } from "./declarations.js";
import { extractImports, type Import } from "./imports.js";
import { transpile } from "./transpile.js";

export interface CompiledCell {
  /** An async function that takes a `CellRuntime` and returns the cell's result. */
  code: string;
  declares: string[];
  /** Every name that the cell uses, whether or not anything declares it yet. */
  mentions: Set<string>;
  imports: Import[];
  /** From the JavaScript without types, in which imports and waits are placed, to the cell's source. */
  typesMap: string;
  /** From `code` to that JavaScript. Only an error needs it. */
  codeMap: () => string;
}

/** What a compiled cell calls. */
export interface CellRuntime {
  import(specifier: string): Promise<unknown>;
  meta: Pick<ImportMeta, "url" | "dirname" | "filename">;
  name<F>(declared: F, name: string): F;
  wait<T>(value: T, line: number, column: number): Promise<Awaited<T>>;
  each<T>(values: AsyncIterable<T> | Iterable<T>, line: number, column: number): AsyncIterable<T>;
}

export async function compileCell(source: string, place: Place): Promise<CompiledCell> {
  const { code, map } = await transpile(source, place, "cell");
  const program = parse(code, {
    ecmaVersion: "latest",
    sourceType: "module",
    locations: true,
    allowReturnOutsideFunction: true,
  });
  const output = new MagicString(code);
  guardWaits(program, output);
  const imports = extractImports(program, output);
  const declares = assignDeclarations(program, output);
  returnLastExpression(program, output);
  return {
    code: output.prepend("(async function (__assay) {").append("\n})").toString(),
    declares,
    mentions: findMentions(program),
    imports,
    typesMap: map,
    codeMap: () => output.generateMap({ hires: "boundary", source: "cell" }).toString(),
  };
}

/** Sends every wait through the runtime, which can then interrupt it and say where it failed. */
function guardWaits(program: Program, output: MagicString): void {
  function guard(method: string, { start, end }: Node, { loc }: Node) {
    output.prependRight(start, ` __assay.${method}((`);
    output.appendLeft(end, `), ${loc?.start.line ?? 1}, ${loc?.start.column ?? 0})`);
  }
  simple(program, {
    AwaitExpression: (node) => guard("wait", node.argument, node),
    ForOfStatement(node) {
      if (node.await) guard("each", node.right, node);
    },
  });
}

function returnLastExpression({ body }: Program, output: MagicString): void {
  const last = body.at(-1);
  if (last?.type === "ExpressionStatement") output.prependRight(last.start, "return ");
}

function findMentions(program: Program): Set<string> {
  const names = new Set<string>();
  full(program, (node) => {
    if (node.type === "Identifier") names.add(node.name);
  });
  return names;
}
