// Schema enforcement: which rows may go into a table, and how its columns may grow to take them.
import type { Table } from "../catalog.js";
import type { Connection } from "../engine.js";
import { AssayError } from "../error.js";
import { maybeNamed } from "../names.js";
import { type Column, type DataType, isDecimal, isNumeric, isTemporal, typeName } from "../schema.js";
import { quoteIdentifier } from "../sql/quote.js";
import { typeSql } from "../sql/types.js";
import { didYouMean } from "../suggest.js";
import { tagsOf, withTags } from "../tags.js";

const REPLACE =
  "To replace the table's columns, overwrite it with overwriteSchema: true or CREATE OR REPLACE TABLE.";

export interface Incoming {
  /** A resolved query. */
  sql: string;
  columns: Column[];
}

/** The table's columns once it has taken these rows. With `mergeSchema`, new columns and fields are added. */
export async function fitColumns(
  connection: Connection,
  table: Table,
  existing: Column[],
  incoming: Incoming,
  { mergeSchema: evolve = false, casts = false },
): Promise<Column[]> {
  const added = incoming.columns.filter(({ name }) => !maybeNamed(existing, name));
  if (added[0] && !evolve) {
    const unfilled = existing
      .filter(({ name }) => !maybeNamed(incoming.columns, name))
      .map(({ name }) => name);
    throw new AssayError(
      `${table.name} has no column ${added.map(({ name }) => `"${name}"`).join(", ")}.` +
        `${didYouMean(added[0].name, unfilled)} To add columns, write with mergeSchema: true. ${REPLACE}`,
    );
  }
  const columns = [];
  for (const each of existing) {
    const given = maybeNamed(incoming.columns, each.name);
    const type = given ? maybeFit(given.type, each.type, evolve) : each.type;
    const isCast = casts && typeof given?.type === "string" && typeof each.type === "string";
    if (given && !type && !isCast && !(await isAllNull(connection, incoming.sql, given))) {
      throw new AssayError(
        `Column "${each.name}" of ${table.name} is ${typeName(each.type)}, but the rows have ` +
          `${typeName(given.type)}. Convert them with CAST. ${REPLACE}`,
      );
    }
    if (given && !type && !isCast) given.type = "void";
    columns.push(
      withTags({ ...each, type: type ?? each.type }, [...tagsOf(each), ...(given ? tagsOf(given) : [])]),
    );
  }
  return [...columns, ...added];
}

/** A bare NULL has no type of its own, and DuckDB calls it an integer. */
async function isAllNull(connection: Connection, sql: string, { name }: Column): Promise<boolean> {
  const { rows } = await connection.query(
    `SELECT 1 FROM (${sql}) AS given WHERE ${quoteIdentifier(name)} IS NOT NULL LIMIT 1`,
  );
  return rows.length === 0;
}

const integers: DataType[] = ["byte", "short", "integer", "long"];

/** The stored type, if values of `from` go into it with no fraction or time cut off. One that is too large fails later. */
function maybeFit(from: DataType, to: DataType, evolve: boolean): DataType | undefined {
  if (from === "void" || from === to) return to;
  if (typeof from === "string" || typeof to === "string") return fitsScalar(from, to) ? to : undefined;
  if (from.type === "array" && to.type === "array") {
    const elementType = maybeFit(from.elementType, to.elementType, evolve);
    return elementType && { ...to, elementType };
  }
  if (from.type === "map" && to.type === "map") {
    const valueType = maybeFit(from.valueType, to.valueType, evolve);
    return valueType && maybeFit(from.keyType, to.keyType, false) && { ...to, valueType };
  }
  if (from.type !== "struct" || to.type !== "struct") return undefined;
  const added = from.fields.filter(({ name }) => !maybeNamed(to.fields, name));
  const fields = to.fields.flatMap((field) => {
    const type = maybeFit(maybeNamed(from.fields, field.name)?.type ?? "void", field.type, evolve);
    return type ? [{ ...field, type }] : [];
  });
  if (fields.length < to.fields.length || (added.length > 0 && !evolve)) return undefined;
  return { ...to, fields: [...fields, ...added] };
}

function fitsScalar(from: DataType, to: DataType): boolean {
  const scale = (type: string) => Number(/(\d+)\)/.exec(type)?.[1]);
  if (integers.includes(from)) return isNumeric(to);
  if (isDecimal(from))
    return to === "double" || to === "float" || (isDecimal(to) && scale(to) >= scale(from));
  return (from === "float" && to === "double") || (isTemporal(from) && isTemporal(to) && to !== "date");
}

/** A query that gives the rows under the table's columns, in order. Those that the rows lack are null. */
export function conform({ sql, columns: given }: Incoming, columns: Column[]): string {
  const values = columns.map(({ name, type }) => {
    const from = maybeNamed(given, name);
    return `${convert(quoteIdentifier(from?.name ?? name), from?.type ?? "void", type)} AS ${quoteIdentifier(name)}`;
  });
  return `SELECT ${values.join(", ")} FROM (${sql}\n) AS given`;
}

/** Struct fields are matched by name, where a cast would go by position. */
function convert(sql: string, from: DataType, to: DataType, depth = 0): string {
  if (from === "void") return `CAST(NULL AS ${typeSql(to)})`;
  if (typeSql(from) === typeSql(to)) return sql;
  const item = `item${depth}`;
  if (typeof from === "object" && typeof to === "object") {
    if (from.type === "array" && to.type === "array")
      return `transform(${sql}, ${item} -> ${convert(item, from.elementType, to.elementType, depth + 1)})`;
    if (from.type === "map" && to.type === "map") {
      const keys = `transform(map_keys(${sql}), ${item} -> ${convert(item, from.keyType, to.keyType, depth + 1)})`;
      const values = `transform(map_values(${sql}), ${item} -> ${convert(item, from.valueType, to.valueType, depth + 1)})`;
      return `map_from_arrays(${keys}, ${values})`;
    }
    if (from.type === "struct" && to.type === "struct") {
      const fields = to.fields.map(({ name, type }) => {
        const value = convert(
          `${sql}.${quoteIdentifier(name)}`,
          maybeNamed(from.fields, name)?.type ?? "void",
          type,
          depth,
        );
        return `${value} AS ${quoteIdentifier(name)}`;
      });
      return `CASE WHEN ${sql} IS NOT NULL THEN struct(${fields.join(", ")}) END`;
    }
  }
  return `CAST(${sql} AS ${typeSql(to)})`;
}
