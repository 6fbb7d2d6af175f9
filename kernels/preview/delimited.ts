import { kindOf } from "./view.js";

/**
 * One line of CSV or TSV for a spreadsheet. Text that would run as a formula gets a leading apostrophe
 * (https://owasp.org/www-community/attacks/CSV_Injection). A null is an empty field, and empty text is `""`.
 */
export function formatLine(values: (string | null)[], types: string[], delimiter: "," | "\t"): string {
  return values
    .map((value, i) => {
      if (value === null) return "";
      const isNumber = kindOf(types[i] ?? "string") === "number" && /^-?\d/.test(value);
      const inert = !isNumber && /^([\t\r\n]|\s*[=+\-@＝＋－＠])/.test(value) ? `'${value}` : value;
      return /^$|[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
    })
    .join(delimiter);
}
