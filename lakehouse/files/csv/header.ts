import { commonest } from "./delimiter.js";
import { countFilled, type Row } from "./parse.js";

/** How many rows from the top of a file are enough to find its header. */
export const headRows = 100;

/** The row that names the columns, below any title or export details. */
export function maybeHeader(head: Row[]): Row | undefined {
  const rows = head.filter((row) => countFilled(row) > 0);
  const width = commonest(rows.map((row) => row.fields.length).reverse());
  const full = Math.max(...rows.filter((row) => row.fields.length === width).map(countFilled));

  const isPreamble = (row: Row, index: number) => {
    const filled = countFilled(row);
    const hasIndexColumn = row.fields[0]?.trim() === "" && filled === full - 1;
    if (filled >= full || hasIndexColumn) return false;
    if (filled * 2 <= full) return true;
    // A short block that an empty row sets apart from the table, such as "Exported by, Finance".
    const table = rows.findIndex((later, at) => at > index && countFilled(later) > filled);
    const [above, first] = [rows[table - 1], rows[table]];
    return (
      above !== undefined && first !== undefined && first.line - above.line > above.text.split("\n").length
    );
  };
  const header = rows.find((row, index) => !isPreamble(row, index));
  return header && !looksLikeData(header) ? header : rows[0];
}

/** Column names are not numbers or dates, unless they are years. */
export function looksLikeData({ fields }: Row): boolean {
  return fields.some((field) => /^\s*-?\d[\d.,:/ -]*$/.test(field) && !/^\s*(19|20)\d\d\s*$/.test(field));
}

/** A spreadsheet's closing line of sums, which would double every total if it were loaded. */
export function isTotalsRow({ fields }: Row): boolean {
  const [label = "", ...rest] = fields.map((field) => field.trim()).filter((field) => field !== "");
  const hasGaps = rest.length + 1 < fields.length;
  return (
    hasGaps && /^((grand )?totals?|sum):?$/i.test(label) && rest.every((field) => /^-?[\d.,\s]+$/.test(field))
  );
}
