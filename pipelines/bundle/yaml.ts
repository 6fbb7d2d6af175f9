import {
  type Alias,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  LineCounter,
  type Node,
  parseDocument,
  type Scalar as YamlScalar,
  visit,
  type YAMLMap,
} from "yaml";
import { readText } from "../../kernels/format/text.js";
import { AssayError, type Place } from "../../lakehouse/error.js";
import type { Problems } from "./problems.js";
import type { Mapping, Scalar, Tree } from "./tree.js";

const MAX_MEBIBYTES = 1;
/** Counted with aliases expanded, which is what stops a few lines from growing into gigabytes. */
const MAX_VALUES = 200_000;
const MAX_DEPTH = 64;

/** Reads one file of a bundle. It gives nothing if the file is too broken to go on with. */
export function maybeReadYaml(file: string, problems: Problems): Mapping | undefined {
  try {
    const tree = maybeParse(readText(file, MAX_MEBIBYTES), file, problems);
    if (!tree || tree.kind === "mapping") return tree;
    if (tree.kind === "scalar" && tree.value === null)
      return { kind: "mapping", entries: new Map(), place: tree.place };
    problems.error(
      tree.place,
      'A bundle file holds keys such as "bundle" and "resources", and this one does not.',
    );
  } catch (error) {
    if (!(error instanceof AssayError)) throw error;
    const [, line = "1", message = ""] = /^(?::(\d+): )?(.*)$/s.exec(error.message.replace(file, "")) ?? [];
    problems.error({ file, line: Number(line) }, message.startsWith(" ") ? `The file${message}` : message);
  }
  return undefined;
}

function maybeParse(text: string, file: string, problems: Problems): Tree | undefined {
  const lineCounter = new LineCounter();
  const document = parseDocument(text.replace(/\r(?!\n)/g, "\n"), {
    lineCounter,
    uniqueKeys: false,
    prettyErrors: false,
    logLevel: "error",
  });
  const placeAt = (offset = 0): Place => {
    const { line, col } = lineCounter.linePos(offset);
    return { file, line: Math.max(line, 1), column: col };
  };
  // What follows the first syntax error is mostly its echo.
  const [fault] = document.errors;
  if (fault) {
    const message =
      fault.code === "MULTIPLE_DOCS" ? 'A bundle file holds one document: remove this "---"' : fault.message;
    problems.error(placeAt(fault.pos[0]), `This is not valid YAML. ${message}.`);
    return undefined;
  }
  for (const { pos, message } of document.warnings) problems.warn(placeAt(pos[0]), `${message}.`);

  const targets = findAliasTargets(document.contents);
  let values = 0;
  let characters = 0;

  function convert(node: unknown, outer: Place, depth: number): Tree {
    const place = node ? placeAt((node as Node).range?.[0]) : outer;
    const refuse = (message: string) => new AssayError(`${file}:${place.line}: ${message}`);
    if (isScalar(node)) characters += node.source?.length ?? 0;
    if (++values > MAX_VALUES || characters > 16 * 2 ** 20)
      throw refuse("With its aliases expanded, the file passes the limit of 200,000 values or 16 MiB.");
    if (depth > MAX_DEPTH)
      throw refuse(`Values are nested more than ${MAX_DEPTH} deep, or an alias refers to itself.`);
    if (isAlias(node)) {
      if (!targets.get(node)) throw refuse(`No anchor "&${node.source}" stands above this alias.`);
      return convert(targets.get(node), place, depth + 1);
    }
    if (isSeq(node))
      return { kind: "list", items: node.items.map((item) => convert(item, place, depth + 1)), place };
    if (isMap(node)) return convertMap(node, place, depth);
    return { kind: "scalar", value: isScalar(node) ? scalarValue(node) : null, place };
  }

  function convertMap({ items }: YAMLMap, place: Place, depth: number): Mapping {
    const entries = new Map<string, Tree>();
    const merged: Tree[] = [];
    for (const pair of items) {
      const key = convert(pair.key, place, depth + 1);
      const value = convert(pair.value, key.place, depth + 1);
      const name = key.kind === "scalar" ? String(key.value) : undefined;
      if (name === undefined)
        problems.error(key.place, "A key must be text. If this is a {{reference}}, put it in quotes.");
      else if (name === "<<") merged.push(...(value.kind === "list" ? value.items : [value]));
      else if (entries.has(name)) problems.error(key.place, `The key "${name}" is given twice here.`);
      else entries.set(name, { ...value, keyPlace: key.place });
    }
    for (const source of merged) {
      if (source.kind !== "mapping")
        problems.error(source.place, 'Only keys and their values can be merged in with "<<".');
      else for (const [name, value] of source.entries) if (!entries.has(name)) entries.set(name, value);
    }
    return { kind: "mapping", entries, place };
  }

  return convert(document.contents, placeAt(), 0);
}

/** In one pass: the library's own lookup walks the whole document for each alias. */
function findAliasTargets(root: Node | null): Map<Alias, Node | undefined> {
  const anchors = new Map<string, Node>();
  const targets = new Map<Alias, Node | undefined>();
  visit(root, {
    Node(_, node) {
      if (isAlias(node)) targets.set(node, anchors.get(node.source));
      else if (node.anchor) anchors.set(node.anchor, node);
    },
  });
  return targets;
}

/** `007`, `1.10` and a 19-digit number stay as they were typed, since most values end up as text. */
function scalarValue({ value, source = "" }: YamlScalar): Scalar["value"] {
  if (value === null || typeof value === "string") return value;
  return (typeof value === "number" || typeof value === "boolean") && String(value) === source
    ? value
    : source;
}
