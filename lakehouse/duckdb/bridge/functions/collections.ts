// Arrays, maps and structs.
import { AssayError } from "../../../error.js";
import { maybePath, readItem } from "../../../sql/select.js";
import { nativeIdentifier, nativeString } from "../../quote.js";
import { type Call, fill, literal, maybeLambda, type Rewrites } from "../rewrite.js";

const int = (sql: string) => `CAST(${sql} AS INTEGER)`;
/** DuckDB's `list_distinct` loses the order and the null. */
const distinct = (list: string) => `list_filter(${list}, lambda __x, __i: list_position(${list}, __x) = __i)`;
const has = (list: string) => `list_position(${list}, __y) IS NOT NULL`;
const everyOther = (items: string[], start: number) => items.filter((_, i) => i % 2 === start);

/** Applies a lambda to values, by way of a list of one. */
function apply(call: Call, index: number, ...values: string[]): string {
  const lambda = maybeLambda(call.nodes[index] ?? []);
  if (!lambda)
    throw new AssayError(`Argument ${index + 1} of ${call.name} must be a function, such as x -> x + 1.`);
  return lambda.parameters.reduce(
    (body, name, i) =>
      `list_transform([${values[i] ?? "NULL"}], lambda ${nativeIdentifier(name)}: ${body})[1]`,
    call.bridge.translate(lambda.body),
  );
}

/** Spark counts a lambda's second parameter from 0. */
function indexed(native: string) {
  return (call: Call) =>
    maybeLambda(call.nodes[1] ?? [])?.parameters.length === 2
      ? `${native}(${call.args[0] ?? ""}, lambda __x, __i: ${apply(call, 1, "__x", int("__i - 1"))})`
      : fill(`${native}($1, $2)`, call);
}

/** A function over a map's entries. `use` is given the lambda's result for the entry `__e`. */
function overEntries(native: string, use: (result: string) => string) {
  return (call: Call) => {
    const result = apply(call, 1, "struct_extract(__e, 'key')", "struct_extract(__e, 'value')");
    return `map_from_entries(${native}(map_entries(${call.args[0] ?? ""}), lambda __e: ${use(result)}))`;
  };
}

export const collections: Rewrites = {
  array: "[$*]",
  "size cardinality array_size": int("spark_size($1)"),
  "element_at try_element_at": "($1)[$2]",
  get: "($1)[CASE WHEN $2 >= 0 THEN $2 + 1 END]",
  array_contains:
    "CASE WHEN list_contains($1, $2) THEN true WHEN list_count($1) = len($1) THEN list_contains($1, $2) END",
  array_position:
    "CAST(CASE WHEN $1 IS NOT NULL AND $2 IS NOT NULL THEN coalesce(list_position($1, $2), 0) END AS BIGINT)",
  array_distinct: distinct("$1"),
  array_union: distinct("($1 || $2)"),
  array_intersect: `list_filter(${distinct("$1")}, lambda __y: ${has("$2")})`,
  array_except: `list_filter(${distinct("$1")}, lambda __y: NOT ${has("$2")})`,
  array_remove: "list_filter($1, lambda __x: __x IS DISTINCT FROM $2)",
  array_compact: "list_filter($1, lambda __x: __x IS NOT NULL)",
  array_append: "($1 || [$2])",
  array_prepend: "([$2] || $1)",
  array_repeat: "list_transform(range($2), lambda __x: $1)",
  arrays_overlap: "list_has_any($1, $2)",
  array_max: "list_max($1)",
  array_min: "list_min($1)",
  array_join: [
    "CASE WHEN $1 IS NOT NULL THEN coalesce(array_to_string($1, $2), '') END",
    "array_to_string(list_transform($1, lambda __x: coalesce(CAST(__x AS VARCHAR), $3)), $2)",
  ],
  array_sort: "list_sort($1, 'ASC', 'NULLS LAST')",
  sort_array: [
    "list_sort($1, 'ASC', 'NULLS FIRST')",
    "CASE WHEN $2 THEN list_sort($1, 'ASC', 'NULLS FIRST') ELSE list_sort($1, 'DESC', 'NULLS LAST') END",
  ],
  slice: "(($1)[$2:])[1:$3]",
  sequence: [
    "spark_sequence($1, $2)",
    "list_transform(generate_series($1, $2, $3), lambda __x: cast_to_type(__x, $1))",
  ],
  transform: indexed("list_transform"),
  filter: indexed("list_filter"),
  exists: "(len(list_filter($1, $2)) > 0)",
  forall: "(len(list_filter($1, $2)) = len($1))",
  "aggregate reduce": (call) => {
    const [list = "", start = "", merge = ""] = call.args;
    const result = `list_reduce(${list}, ${merge}, ${start})`;
    return call.args.length > 3 ? apply(call, 3, result) : result;
  },
  zip_with: (call) =>
    `list_transform(list_zip(${call.args.slice(0, 2).join(", ")}), lambda __z: ${apply(call, 2, "__z[1]", "__z[2]")})`,

  map: ({ args }) => `map([${everyOther(args, 0).join(", ")}], [${everyOther(args, 1).join(", ")}])`,
  map_from_arrays: "map($1, $2)",
  map_contains_key: "map_contains($1, $2)",
  map_filter: overEntries("list_filter", (result) => result),
  transform_keys: overEntries(
    "list_transform",
    (key) => `{'key': ${key}, 'value': struct_extract(__e, 'value')}`,
  ),
  transform_values: overEntries(
    "list_transform",
    (value) => `{'key': struct_extract(__e, 'key'), 'value': ${value}}`,
  ),
  str_to_map: ({ args: [text = "", pairs = "','", keys = "':'"] }) => {
    const side = (n: number) => `regexp_split_to_array(__x, ${keys})[${n}]`;
    return `map_from_entries(list_transform(regexp_split_to_array(${text}, ${pairs}), lambda __x: {'key': ${side(1)}, 'value': ${side(2)}}))`;
  },

  struct: ({ nodes, bridge }) => {
    if (nodes.length === 1 && nodes[0]?.at(-1)?.key === "*")
      return `struct_pack(*COLUMNS(${bridge.translate(nodes[0])}))`;
    const fields = nodes.map(readItem).map(({ expression, aliases: [alias] }, i) => {
      const name = alias ?? maybePath(expression)?.at(-1) ?? `col${i + 1}`;
      return `${nativeString(name)}: ${bridge.translate(expression)}`;
    });
    return `({${fields.join(", ")}})`;
  },
  named_struct: (call) =>
    `({${everyOther(call.args, 1)
      .map((value, i) => `${nativeString(literal(call, i * 2))}: ${value}`)
      .join(", ")}})`,
};
