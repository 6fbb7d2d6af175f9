import type { DataType } from "../../../schema.js";
import { parseType } from "../../../sql/types.js";
import { nativeString } from "../../quote.js";
import { convertFor, nativeType } from "../../types.js";
import { literal, maybeLiteral, type Rewrites } from "../rewrite.js";

// TRY turns text that is not JSON into null, as Spark does, and parses each row once.
export const json: Rewrites = {
  get_json_object: (call) => {
    const path = maybeLiteral(call, 1)?.replace(
      /\['([^']*)'\]|\.([^.[*]+)/g,
      (_, quoted?: string, bare?: string) => `.${JSON.stringify(quoted ?? bare)}`,
    );
    const [text = "", given = ""] = call.args;
    if (path?.includes("*"))
      return `TRY(CAST(to_json(json_extract(${text}, ${nativeString(path)})) AS VARCHAR))`;
    return `TRY(json_extract_string(${text}, ${path === undefined ? given : nativeString(path)}))`;
  },
  from_json: (call) => {
    const type = parseType(literal(call, 1));
    const parsed = `json_transform(${call.args[0] ?? ""}, ${nativeString(JSON.stringify(structureOf(type)))})`;
    // Timestamps are read as zoned, as from a file, so that their offsets count.
    return `TRY(${convertFor("query", parsed, type)})`;
  },
  // Merging into an empty object drops the null fields, which Spark leaves out.
  to_json: ({ args: [value = ""] }) =>
    `CAST(CASE WHEN prefix(typeof(${value}), 'STRUCT') AND suffix(typeof(${value}), ')') ` +
    `THEN json_merge_patch('{}', to_json(${value})) ELSE to_json(${value}) END AS VARCHAR)`,
  json_array_length: "TRY(CAST(CASE WHEN json_type($1) = 'ARRAY' THEN json_array_length($1) END AS INTEGER))",
  json_object_keys: "TRY(CASE WHEN json_type($1) = 'OBJECT' THEN json_keys($1) END)",
};

function structureOf(type: DataType): unknown {
  if (typeof type === "string" || type.type === "map") return nativeType(type, "file");
  if (type.type === "array") return [structureOf(type.elementType)];
  return Object.fromEntries(type.fields.map((field) => [field.name, structureOf(field.type)]));
}
