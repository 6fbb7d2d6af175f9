// Settles `1,234` and `01/02/2024`. A column's own values decide, and failing that the rest of its file.
import type { ReadOptions } from "../options.js";
import type { PreparedFile } from "../prepared.js";
import { type DateOrder, maybeDateType, ordersShown } from "./dates.js";
import { looksNumeric, type Separator, separatorsShown } from "./numbers.js";
import { type Shapes, unite } from "./shapes.js";

/** What was seen of one column in one file. */
export interface Evidence {
  file: PreparedFile;
  own: Shapes;
  /** Every column of the file. */
  neighbours: Shapes[];
}

export interface SeparatorChoice {
  separator: Separator;
  /** A warning, if some value could have been read the other way. */
  doubt?: string;
}

export function chooseSeparator({ file, own, neighbours }: Evidence, options: ReadOptions): SeparatorChoice {
  const { decimalSeparator = "auto" } = options;
  if (decimalSeparator !== "auto") return { separator: decimalSeparator };
  const shown = only(separatorsShown(own));
  if (shown) return { separator: shown };
  // JSON, Parquet and worksheets write their numbers one way everywhere.
  const isTyped = file.layout.format !== "csv" || file.style === "workbook";
  const nearby = isTyped ? "." : only(separatorsShown(unite(neighbours.filter(looksNumeric))));
  if (nearby) return { separator: nearby };

  const isEuropean = file.style === "semicolon-separated";
  if (own.has("commaOrThousands") && isEuropean) return { separator: ",", doubt: "1,234 was read as 1.234" };
  if (own.has("commaOrThousands")) return { separator: ".", doubt: "1,234 was read as 1234" };
  const isDoubtful = own.has("pointOrThousands") && isEuropean;
  return { separator: ".", doubt: isDoubtful ? "1.234 was read as a fraction" : undefined };
}

/** Nothing, if some date in the column could be either. `elsewhere` is the same column in all the files. */
export function maybeOrder(
  { own, neighbours }: Evidence,
  elsewhere: Shapes,
  options: ReadOptions,
): DateOrder | undefined {
  const { dateOrder = "auto" } = options;
  if (dateOrder !== "auto") return dateOrder;
  const shown = ordersShown(own);
  if (shown.length > 0) return only(shown);
  if (!own.has("eitherFirst")) return "dmy";
  return only(ordersShown(unite(neighbours.filter(maybeDateType)))) ?? only(ordersShown(elsewhere));
}

function only<T>(items: T[]): T | undefined {
  return items.length === 1 ? items[0] : undefined;
}
