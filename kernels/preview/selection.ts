import { AssayError } from "../../lakehouse/error.js";
import { typeName } from "../../lakehouse/schema.js";
import { quoteIdentifier, quoteString } from "../../lakehouse/sql/quote.js";
import type { ShownResult } from "../api/host.js";
import { COMPARISONS, type Filter, kindOf, type TableView, type ValueKind } from "./view.js";

export interface Field {
  name: string;
  /** How a query over `Selection.from` refers to it. */
  sql: string;
  type: string;
  kind: ValueKind;
}

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?$/i;
const TIME = /^\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)?)?$/;

/** A result seen through a view, as pieces of portable SQL. Its query masks, so no filter can give a value away. */
export class Selection {
  readonly fields: Field[];
  private readonly aliases: string;

  constructor(
    readonly result: ShownResult,
    private readonly view: TableView,
  ) {
    const names = result.columns.map(({ name }) => name.toLowerCase());
    const repeats = new Set(names).size < names.length;
    this.fields = result.columns.map(({ name, type }, i) => ({
      name,
      sql: repeats ? `c${i}` : identifier(name),
      type: typeName(type),
      kind: kindOf(typeName(type)),
    }));
    this.aliases = repeats ? `(${this.fields.map(({ sql }) => sql).join(", ")})` : "";
  }

  field(position: number): Field {
    const field = this.fields[position];
    if (!field) throw new AssayError(`This result has no column ${position + 1}.`);
    return field;
  }

  /** `FROM … WHERE …`, with any further conditions. */
  from(conditions: string[] = [], relation = `(\n${this.result.query}\n)`): string {
    const { filters = [], search } = this.view;
    const all = [
      ...filters.map((filter) => toCondition(this.field(filter.column), filter)),
      ...(search ? [this.searchCondition(search)] : []),
      ...conditions,
    ];
    return `FROM ${relation} AS result${this.aliases}${all.length > 0 ? `\nWHERE ${all.join(" AND ")}` : ""}`;
  }

  /** Every row in the view's order. The other columns break ties, so that no row is on two pages. */
  query(): string {
    const { sort } = this.view;
    if (!sort) return `SELECT * ${this.from()}`;
    const key = this.field(sort.column);
    const ties = this.fields.filter((field) => field !== key).map(sortable);
    const order = [`${sortable(key)} ${sort.descending ? "DESC" : "ASC"} NULLS LAST`, ...ties];
    return `SELECT * ${this.from()} ORDER BY ${order.join(", ")}`;
  }

  private searchCondition(text: string): string {
    return `(${this.fields.map((field) => contains(field, text)).join(" OR ")})`;
  }
}

/** Quoted only where it might have to be, as people read this SQL when a chart becomes code. */
export function identifier(name: string): string {
  return /^[a-z]+(_[a-z0-9]+)+$/.test(name) && !/^(current|session|try)_/.test(name)
    ? name
    : quoteIdentifier(name);
}

function sortable({ sql, type }: Field): string {
  return type.includes("map<") ? `CAST(${sql} AS STRING)` : sql;
}

function contains({ sql }: Field, text: string): string {
  return `instr(lower(CAST(${sql} AS STRING)), lower(${quoteString(text)})) > 0`;
}

function toCondition(field: Field, { operator, value }: Filter): string {
  if (operator === "contains") return contains(field, value);
  if (operator === "is null") return `${field.sql} IS NULL`;
  if (operator === "is not null") return `${field.sql} IS NOT NULL`;
  if (!COMPARISONS.includes(operator)) throw new AssayError(`${operator} is not a comparison.`);
  const [left, right] = toOperands(field, value);
  return operator === "!=" ? `${left} IS DISTINCT FROM ${right}` : `${left} ${operator} ${right}`;
}

function toOperands({ name, sql, type, kind }: Field, value: string): [string, string] {
  const text = value.trim();
  const refuse = (example: string) =>
    new AssayError(`${name} takes a value such as ${example}, not "${value}".`);
  switch (kind) {
    case "number":
      if (!NUMBER.test(text)) throw refuse("12.5");
      return [sql, type === "float" ? `CAST(${text} AS FLOAT)` : text];
    case "boolean":
      if (!/^(true|false)$/i.test(text)) throw refuse("true or false");
      return [sql, text];
    case "time": {
      if (!TIME.test(text)) throw refuse("2024-01-31 or 2024-01-31 10:00:00");
      // A day stands for all of its instants.
      const as = text.length === "yyyy-mm-dd".length ? "DATE" : "TIMESTAMP";
      return [`CAST(${sql} AS ${as})`, `CAST(${quoteString(text)} AS ${as})`];
    }
    case "text":
      return [sql, quoteString(value)];
    case "nested":
      throw new AssayError(`${name} is ${type}, which can be filtered with "contains" or by null.`);
  }
}
