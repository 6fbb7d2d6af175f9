/** A notebook, whichever format it is stored in. */
export interface Notebook {
  cells: Cell[];
  /** The kernel that an `.ipynb` file asks for. */
  kernel?: { name: string; language: string };
}

export type CellLanguage = "typescript" | "sql" | "markdown" | "magic";

export interface Cell {
  /** `magic` is any other magic, such as `%run ./other`. Its source starts with the magic itself. */
  language: CellLanguage;
  /** The text as an editor shows it: no `// MAGIC` prefixes, no `%md` or `%sql`, and `\n` line ends. */
  source: string;
  title?: string;
  /** The line of the file, from 1, on which `source` starts. */
  line?: number;
  /** In a notebook of another language, the code as it is: no magic of Assay's applies there. */
  foreignCode?: string;
  /** The cell's own bytes in the file. They are written back unless the cell was edited. */
  stored?: StoredCell;
}

export interface StoredCell {
  /** What stood before the cell: the file's header, or the separator with its blank lines. */
  before: string;
  text: string;
  /** The blank lines that end the file, on the last cell. */
  after: string;
}

/** What a kernel is sent to run this cell. */
export function toCode({
  language,
  source,
  foreignCode,
}: Pick<Cell, "language" | "source" | "foreignCode">): string {
  if (foreignCode !== undefined) return foreignCode;
  if (language === "sql") return `%sql\n${source}`;
  if (language === "markdown") return `%md\n${source}`;
  return source;
}

/** The reverse of `toCode`. `skipped` counts the lines that stand above the source. */
export function fromCode(code: string): Pick<Cell, "language" | "source"> & { skipped: number } {
  const magic = /^\s*%%?(md|sql)(?:[ \t]*\n|[ \t]+|$)/.exec(code);
  if (!magic) return { language: /^\s*%/.test(code) ? "magic" : "typescript", source: code, skipped: 0 };
  return {
    language: magic[1] === "md" ? "markdown" : "sql",
    source: code.slice(magic[0].length),
    skipped: magic[0].split("\n").length - 1,
  };
}
