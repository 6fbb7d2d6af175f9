// Options come from notebooks, which run without a type check, and from the command line.
import { AssayError } from "../error.js";
import { didYouMean } from "../suggest.js";
import { declaredColumns } from "./records/fields.js";
import type { ColumnType, ReadOptions } from "./options.js";

/** For each option, its values if they are few. */
export type Choices<Options> = Record<keyof Options, string[] | "any">;

const readChoices: Choices<ReadOptions> = {
  format: ["csv", "tsv", "json", "ndjson", "parquet", "xlsx", "delta"],
  otherColumns: ["keep", "rescue", "ignore"],
  onBroken: ["quarantine", "fail"],
  dateOrder: ["auto", "dmy", "mdy"],
  decimalSeparator: ["auto", ".", ","],
  pattern: "any",
  columns: "any",
  origin: "any",
  incremental: "any",
  archive: "any",
  header: "any",
  delimiter: "any",
  encoding: "any",
  twoDigitYearStart: "any",
  nullValues: "any",
  sheet: "any",
};

export function isColumnType(name: string): name is ColumnType {
  return /^(string|boolean|int|bigint|double|date|timestamp|decimal\(\d\d?, ?\d\d?\))$/.test(name);
}

export function checkChoices(options: object, choices: Record<string, string[] | "any">): void {
  for (const [name, value] of Object.entries(options)) {
    const allowed = choices[name];
    if (!allowed)
      throw new AssayError(`There is no option "${name}".${didYouMean(name, Object.keys(choices))}`);
    if (allowed !== "any" && value !== undefined && !allowed.includes(String(value)))
      throw new AssayError(`${name} is "${String(value)}", but must be one of: ${allowed.join("  ")}`);
  }
}

export function checkReadOptions(path: string, options: ReadOptions): void {
  if (path.trim() === "") throw new AssayError("The path to read is empty.");
  checkChoices(options, readChoices);
  const { delimiter, archive, incremental, twoDigitYearStart = 0 } = options;
  if (delimiter !== undefined && !/^[^"\r\n]{1,4}$/.test(delimiter))
    throw new AssayError(
      `${JSON.stringify(delimiter)} cannot be a delimiter. Use a character such as ; or |.`,
    );
  if (archive !== undefined && !incremental)
    throw new AssayError("The archive option needs incremental: true.");
  if (!Number.isInteger(twoDigitYearStart))
    throw new AssayError("twoDigitYearStart must be a year, such as 1930.");
  for (const [name, column] of declaredColumns(options)) {
    checkChoices(column, { type: "any", required: ["true", "false", "column"], aliases: "any" });
    const type: string = column.type ?? "string";
    if (!isColumnType(type))
      throw new AssayError(
        `The column "${name}" cannot be read as "${type}". ` +
          "The types are string, boolean, int, bigint, double, decimal(p,s), date and timestamp.",
      );
  }
}
