import { AssayError } from "../error.js";
import type { FileFormat, ReadOptions } from "../files/options.js";
import { Cursor } from "../sql/cursor.js";
import { quoteIdentifier } from "../sql/quote.js";
import { findReferences, isAlias } from "../sql/references.js";
import { maybeInside, maybeName, type Node, print } from "../sql/tree.js";
import { withoutLive } from "./parse.js";

export type Source =
  { kind: "table"; parts: string[] } | { kind: "files"; path: string; options: ReadOptions };

/** `STREAM(table)`, `cloud_files(…)` or `STREAM read_files(…)` in a query. */
export interface Stream {
  source: Source;
  /** The nodes that spell it. */
  nodes: Node[];
  hasAlias: boolean;
}

export function findStreams(nodes: Node[]): Stream[] {
  const streams: Stream[] = [];
  for (const cursor = new Cursor(nodes); !cursor.done;) {
    const start = cursor.position;
    const source =
      /^(FROM|JOIN)$/.test(cursor.peek(-1)?.key ?? "") || cursor.sees("STREAM (")
        ? maybeSource(cursor)
        : undefined;
    if (source) {
      const hasAlias = cursor.sees("AS") || isAlias(cursor.peek());
      streams.push({ source, nodes: nodes.slice(start, cursor.position), hasAlias });
    } else streams.push(...findStreams(maybeInside(cursor.next()) ?? []));
  }
  return streams;
}

/** The query in plain SQL: `live.x` is `x`, and each stream is the query that `read` gives for it. */
export function rewrite(query: Node[], streams: Stream[], read: (stream: Stream) => string): string {
  const replacements = new Map<Node, string>();
  const replace = (nodes: Node[], text: string) =>
    nodes.forEach((node, i) => replacements.set(node, i === 0 ? text : ""));
  for (const { parts, nodes, isQuery } of findReferences(query)) {
    if (withoutLive(parts) !== parts) replace(isQuery ? nodes.slice(1, 3) : nodes.slice(0, 2), "");
  }
  for (const stream of streams) {
    const name = stream.source.kind === "table" ? (stream.source.parts.at(-1) ?? "") : "files";
    replace(stream.nodes, `(${read(stream)})${stream.hasAlias ? "" : ` AS ${quoteIdentifier(name)}`}`);
  }
  return print(query, (node) => replacements.get(node));
}

function maybeSource(cursor: Cursor): Source | undefined {
  if (cursor.sees("CLOUD_FILES (")) return readSource(cursor);
  const next = cursor.peek(1);
  if (!cursor.sees("STREAM") || !(maybeInside(next) ?? (maybeName(next) !== undefined && isAlias(next))))
    return undefined;
  cursor.next();
  if (!cursor.sees("(")) return readSource(cursor);
  const inner = new Cursor(cursor.group());
  const source = readSource(inner);
  inner.expectEnd();
  return source;
}

function readSource(cursor: Cursor): Source {
  if (!cursor.take("CLOUD_FILES") && !cursor.take("READ_FILES"))
    return { kind: "table", parts: withoutLive(cursor.path()) };
  const [first, ...settings] = cursor.list(readArgument).flat();
  if (!first) throw new AssayError("A stream of files needs their path.");
  const [, path] = first;
  return { kind: "files", path, options: Object.assign({}, ...settings.map(toOption)) as ReadOptions };
}

/** `'text'`, `name => value` or `map('name', 'value', …)`. Bare text after the path is the format. */
function readArgument(item: Cursor): [string, string][] {
  const value = (cursor: Cursor) => cursor.maybeString() ?? cursor.text();
  if (item.take("MAP"))
    return item.list(value).flatMap((text, i, all) => (i % 2 === 0 ? [[text, all[i + 1] ?? ""]] : []));
  if (item.peek(1)?.key !== "=>") return [["format", item.string()]];
  const name = item.name();
  item.next();
  return [[name, value(item)]];
}

function toOption([name, value]: [string, string]): ReadOptions {
  switch (name.toLowerCase().replace(/^cloudfiles\./, "")) {
    case "format":
      return { format: value.toLowerCase() as FileFormat };
    case "header":
      return { header: value.toLowerCase() === "true" };
    case "sep":
    case "delimiter":
      return { delimiter: value };
    case "encoding":
      return { encoding: value };
    case "pathglobfilter":
      return { pattern: value };
    // Reading always infers types and allows line breaks in a record, and it has no batches to size.
    case "infercolumntypes":
    case "inferschema":
    case "multiline":
    case "maxfilespertrigger":
      return {};
    default:
      throw new AssayError(
        `A live table cannot read files with the option "${name}". Load them with read(path, { incremental: true }).`,
      );
  }
}
