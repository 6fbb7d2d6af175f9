import type { SourceColumn } from "../activity.js";
import { sameName } from "../names.js";

/** Where a value comes from. */
export interface Origin {
  sources: SourceColumn[];
  /** Whether it gives away the value of a column that is tagged as personal data. */
  personal: boolean;
  /** Whether it is its sources' value, unchanged. */
  isCopy: boolean;
}

/** What is known of a relation's columns. */
export interface Shape {
  columns: (Origin & { name: string })[];
  /** Present if it has columns that cannot be named without asking the engine. It covers them all. */
  others?: Origin;
}

export const NOTHING: Origin = { sources: [], personal: false, isCopy: true };

/** A value that is one of these. */
function either(origins: Origin[]): Origin {
  const sources = new Map(
    origins.flatMap((each) => each.sources).map((each) => [`${each.table}\0${each.column}`, each]),
  );
  return {
    sources: [...sources.values()],
    personal: origins.some((each) => each.personal),
    isCopy: origins.every((each) => each.isCopy),
  };
}

/** A value that is computed from these. */
export function blend(origins: Origin[]): Origin {
  const origin = either(origins);
  return { ...origin, isCopy: origin.sources.length === 0 };
}

export function find({ columns, others }: Shape, name: string): Origin | undefined {
  const found = columns.filter((each) => sameName(each.name, name));
  return found.length > 0 ? either(found) : others;
}

/** Side by side. */
export function combine(shapes: Shape[]): Shape {
  const others = shapes.flatMap((shape) => shape.others ?? []);
  return {
    columns: shapes.flatMap((shape) => shape.columns),
    others: others.length > 0 ? either(others) : undefined,
  };
}

/** The origin of the column at a position. With unnamed columns about, it could be any. */
function at({ columns, others }: Shape, index: number): Origin {
  return others ? blend([...columns, others]) : (columns[index] ?? NOTHING);
}

/** One above the other. */
export function union(first: Shape, second: Shape): Shape {
  const isAligned =
    !first.others && (second.others !== undefined || first.columns.length === second.columns.length);
  const below = (index: number) =>
    isAligned ? at(second, index) : at({ others: NOTHING, ...second }, index);
  return {
    columns: first.columns.map((each, i) => ({ name: each.name, ...either([each, below(i)]) })),
    others: first.others && either([first.others, below(0)]),
  };
}

export function renamed(shape: Shape, names: string[]): Shape {
  if (names.length === 0) return shape;
  const isAligned = shape.columns.length === names.length;
  return {
    columns: names.map((name, i) => ({
      ...at(isAligned ? shape : { ...shape, others: shape.others ?? NOTHING }, i),
      name,
    })),
  };
}
