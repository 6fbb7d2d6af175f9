import base from "./base.css";
import chart from "./chart/chart.css";
import table from "./table/table.css";

/** Adds the shared styles and any others. A constructed sheet needs no exception in a content policy. */
export function adoptStyles(...others: string[]): void {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync([base, table, chart, ...others].join("\n"));
  document.adoptedStyleSheets.push(sheet);
}
