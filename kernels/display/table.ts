import { randomUUID } from "node:crypto";
import { isNumeric, typeName } from "../../lakehouse/schema.js";
import type { Session } from "../../lakehouse/session.js";
import { type Rows, toText } from "../../lakehouse/values.js";
import type { Host } from "../api/host.js";
import { maskQuery } from "../api/mask.js";
import type { MimeBundle } from "../messages.js";
import { TABLE_MIME, type TablePreview } from "../protocol.js";
import { createRedact } from "../secrets.js";
import { countOf, formatCount } from "./count.js";
import { fetchFirst } from "./first-rows.js";
import { escapeHtml } from "./html.js";
import { formatTextTable, type TextColumn } from "./text-table.js";

const PAGE_ROWS = 100;
/** The plain text and HTML forms cannot be paged, and stand in logs. */
const FALLBACK_ROWS = 20;
const FALLBACK_WIDTH = 60;

export function toTextRows({ columns, rows }: Rows): (string | null)[][] {
  return rows.map((row) =>
    row.map((value, i) => (value === null ? null : toText(value, columns[i]?.type ?? "string"))),
  );
}

export function toTextColumns({ columns }: Rows): TextColumn[] {
  return columns.map(({ name, type }) => ({ name, alignRight: isNumeric(type) }));
}

export async function representTable(
  host: Host,
  session: Session,
  source: string,
  reveal: boolean,
): Promise<MimeBundle> {
  const { query, masked } = await maskQuery(host, session, source, reveal);
  const page = await fetchFirst(session, query, PAGE_ROWS);
  const preview: TablePreview = {
    columns: page.columns.map(({ name, type }) => ({ name, type: typeName(type) })),
    // Now, because a secret that is cut short or escaped below would no longer be recognised.
    rows: createRedact()(toTextRows(page)),
    totalRows: page.total,
    masked,
    resultId: randomUUID(),
  };
  host.results.set(preview.resultId, { query, source, columns: page.columns, masked, totalRows: page.total });

  const rows = preview.rows.slice(0, FALLBACK_ROWS);
  const size = `${rows.length < page.total ? `First ${formatCount(rows.length)} of ` : ""}${countOf(page.total, "row")}`;
  const caption = masked.length > 0 ? `${size}. Personal data is masked in ${masked.join(", ")}.` : size;
  return {
    [TABLE_MIME]: preview,
    "text/html": formatHtmlTable(toTextColumns(page), rows, caption),
    "text/plain": `${formatTextTable(toTextColumns(page), rows, FALLBACK_WIDTH)}\n${caption}`,
  };
}

function formatHtmlTable(columns: TextColumn[], rows: (string | null)[][], caption: string): string {
  const row = (tag: string, values: (string | null)[]) => {
    const cells = values.map((value, i) => {
      const content = value === null ? "<i>null</i>" : escapeHtml(value);
      return `<${tag} style="text-align:${columns[i]?.alignRight ? "right" : "left"}">${content}</${tag}>`;
    });
    return `<tr>${cells.join("")}</tr>`;
  };
  const head = row(
    "th",
    columns.map(({ name }) => name),
  );
  return `<table><thead>${head}</thead><tbody>${rows.map((values) => row("td", values)).join("")}</tbody></table><p>${escapeHtml(caption)}</p>`;
}
