import { type Column, isNumeric } from "../../lakehouse/schema.js";
import { type Rows } from "../../lakehouse/values.js";
import { toTextRows } from "./table.js";

/**
 * One line of CSV or TSV for a spreadsheet. Text that would run as a formula gets a leading apostrophe
 * (https://owasp.org/www-community/attacks/CSV_Injection). A null is an empty field, and empty text is `""`.
 */
function formatLine(values: (string | null)[], numeric: boolean[]): string {
  const fields = values.map((value, i) => {
    if (value === null) return "";
    const inert = !numeric[i] && /^([\t\r\n]|\s*[=+\-@＝＋－＠])/.test(value) ? `'${value}` : value;
    return /^$|[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
  });
  return `${fields.join(",")}\n`;
}

export function formatCsvHeader(columns: Column[]): string {
  return formatLine(
    columns.map(({ name }) => name),
    [],
  );
}

export function formatCsvRows(rows: Rows): string {
  const numeric = rows.columns.map(({ type }) => isNumeric(type));
  return toTextRows(rows)
    .map((row) => formatLine(row, numeric))
    .join("");
}
