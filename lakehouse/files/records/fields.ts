// Decides which columns a read gives, from the names in its files and those that the caller declared.
import { AssayError } from "../../error.js";
import type { Column } from "../../schema.js";
import { didYouMean } from "../../suggest.js";
import type { ColumnOptions, ColumnType, ReadOptions } from "../options.js";

export interface Field {
  name: string;
  /** Without it, the values decide. */
  type?: ColumnType;
  required: boolean | "column";
  fate: "keep" | "rescue" | "ignore";
  /** A Parquet column that is passed on as it is. */
  native?: Column;
  /** JSON strings stay text even if they spell numbers. */
  quoted?: boolean;
  /** It has no header, and is left out if it has no values either. */
  unnamed?: boolean;
}

export const originColumns = ["_source_file", "_line", "_record"];
export const rescuedColumn = "_rescued_data";

/** What is left of a name when case, spaces and punctuation are set aside. */
export function essence(name: string): string {
  const letters = name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}]/gu, "");
  return letters === "" ? name.trim() : letters;
}

/** `Transaction ID` becomes `transaction_id`. A name such as `isFraud` is an identifier already, and stays. */
function toColumnName(header: string): string {
  const name = header.normalize("NFC").trim();
  if (/^[\p{Ll}_][\p{L}\p{M}\p{N}_]*$/u.test(name)) return name;
  return name
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, "_")
    .replace(/^_|_$/g, "");
}

export function declaredColumns({ columns = {} }: ReadOptions): [string, ColumnOptions][] {
  return Object.entries(columns).map(([name, each]) => [
    name,
    typeof each === "string" ? { type: each } : each,
  ]);
}

/** The fields of a read. They grow as the names in each file are matched. */
export class Fields {
  readonly all: Field[] = [];
  private readonly spellings = new Map<string, Field[]>();

  constructor(private readonly options: ReadOptions) {
    for (const [name, { type, required = false, aliases = [] }] of declaredColumns(options))
      this.add({ name, type, required, fate: "keep" }, [name, ...aliases]);
  }

  /** The field for each of one file's names. No two get the same, and an exact spelling has the first claim. */
  match(names: string[], rename = toColumnName): Field[] {
    const taken = new Set<Field>();
    const claim = (name: string, fits: (field: Field) => boolean) => {
      const field = this.spellings.get(essence(name))?.find((each) => !taken.has(each) && fits(each));
      if (field) taken.add(field);
      return field;
    };
    const spelled = names.map((name, i) => (name.trim() === "" ? `_c${i}` : name));
    const exact = spelled.map((name) => claim(name, (field) => field.name === name));
    return spelled.map((name, i) => {
      const field = exact[i] ?? claim(name, () => true) ?? this.addOther(name, rename(name) || `_c${i}`);
      if (name !== names[i]) field.unnamed = true;
      taken.add(field);
      return field;
    });
  }

  checkRequired(file: string, names: string[], found: Field[]): void {
    const missing = this.all
      .filter((field) => field.required && !found.includes(field))
      .map(({ name }) => name);
    const [first] = missing;
    if (first === undefined) return;
    const list = (items: string[]) =>
      items
        .slice(0, 60)
        .map((item) => JSON.stringify(item.slice(0, 80)))
        .join(", ");
    const spare = names.filter((_, i) => !Object.hasOwn(this.options.columns ?? {}, found[i]?.name ?? ""));
    throw new AssayError(
      `${file} lacks the required column${missing.length > 1 ? "s" : ""} ${list(missing)}. ` +
        `It has ${list(names)}.${didYouMean(first, spare)}`,
    );
  }

  private addOther(spelling: string, wanted: string): Field {
    const used = new Set([
      ...this.all.map(({ name }) => name.toLowerCase()),
      ...(this.options.origin ? originColumns : []),
    ]);
    let name = wanted;
    for (let n = 2; used.has(name.toLowerCase()); n++) name = `${wanted}_${n}`;
    return this.add({ name, required: false, fate: this.options.otherColumns ?? "keep" }, [spelling]);
  }

  private add(field: Field, spellings: string[]): Field {
    this.all.push(field);
    for (const key of spellings.map(essence))
      this.spellings.set(key, [...(this.spellings.get(key) ?? []), field]);
    return field;
  }
}
