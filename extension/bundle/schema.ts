// Finds what a JSON schema allows at a place in YAML that is being typed, and so need not parse.

export interface Schema {
  $ref?: string;
  $defs?: Record<string, Schema>;
  definitions?: Record<string, Schema>;
  description?: string;
  type?: string;
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | boolean;
  items?: Schema;
  anyOf?: Schema[];
  oneOf?: Schema[];
  allOf?: Schema[];
  enum?: (string | number | boolean)[];
  const?: string | number | boolean;
}

export interface Suggestion {
  label: string;
  insertText: string;
  kind: "key" | "value";
  description?: string;
}

/** In a path, a step into an item of a list. */
const ITEM = "-";
const LINE = /^(\s*(?:-\s+)*)(?:([\w"'.-]+)\s*:(?:\s|$))?/;

/** The keys and list items that lead to the end of the text. If that is in a value, its key comes last. */
export function findPath(before: string): { path: string[]; inValue: boolean } {
  const stack: { column: number; step: string }[] = [];
  const lines = before.split(/\r?\n/);
  let inValue = false;
  for (const [i, line] of lines.entries()) {
    if (i < lines.length - 1 && /^\s*(#|$)/.test(line)) continue;
    const [, lead = "", key] = LINE.exec(line) ?? [];
    // A list may stand at the column of its key.
    const dashes = [...lead.matchAll(/-/g)].map(({ index }) => ({ column: index + 0.5, step: ITEM }));
    const start = dashes[0]?.column ?? lead.length;
    while ((stack.at(-1)?.column ?? -1) >= start) stack.pop();
    stack.push(
      ...dashes,
      ...(key === undefined ? [] : [{ column: lead.length, step: key.replace(/["']/g, "") }]),
    );
    inValue = key !== undefined;
  }
  return { path: stack.map(({ step }) => step), inValue };
}

export function suggest(root: Schema, path: string[], inValue: boolean): Suggestion[] {
  const schemas = schemasAt(root, path);
  const values = schemas.flatMap(
    (schema) => schema.enum ?? (schema.type === "boolean" ? [true, false] : (schema.const ?? [])),
  );
  const keys = schemas.flatMap(({ properties = {} }) => Object.entries(properties));
  const suggestions = inValue
    ? values.map((value): Suggestion => ({ label: String(value), insertText: String(value), kind: "value" }))
    : keys.map(([label, schema]): Suggestion => {
        const variants = expand(root, schema);
        const description = variants.find((each) => each.description)?.description;
        return { label, insertText: `${label}:${openingOf(variants)}`, kind: "key", description };
      });
  return [...new Map(suggestions.map((each) => [each.label, each])).values()];
}

export function schemasAt(root: Schema, path: string[]): Schema[] {
  return path.reduce(
    (schemas, step) =>
      schemas.flatMap(({ items, properties = {}, additionalProperties }) => {
        const named = Object.hasOwn(properties, step) ? properties[step] : additionalProperties;
        const inner = step === ITEM ? items : named;
        return typeof inner === "object" ? expand(root, inner) : [];
      }),
    expand(root, root),
  );
}

/** A schema, with all that it refers to or is a choice of. */
function expand(root: Schema, schema: Schema): Schema[] {
  const { $ref, anyOf = [], oneOf = [], allOf = [] } = schema;
  const referred = (root.$defs ?? root.definitions)?.[$ref?.split("/").at(-1) ?? ""];
  return [
    schema,
    ...[...anyOf, ...oneOf, ...allOf, ...(referred ? [referred] : [])].flatMap((inner) =>
      expand(root, inner),
    ),
  ];
}

function openingOf(variants: Schema[]): string {
  const type = variants.find((each) => each.type)?.type;
  if (type === "array") return "\n  - ";
  return type === "object" ? "\n  " : " ";
}
