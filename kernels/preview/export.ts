import { randomUUID } from "node:crypto";
import { rename, rm, writeFile } from "node:fs/promises";
import type { Session } from "../../lakehouse/session.js";
import { toTextRows } from "../display/table.js";
import { formatLine } from "./delimited.js";
import type { Selection } from "./selection.js";

/** Without it, Excel reads UTF-8 in the machine's code page. */
const BYTE_ORDER_MARK = "\uFEFF";

/** Streams every row of the view to a CSV file, and counts them. A failure leaves an older file as it was. */
export async function exportCsv(session: Session, selection: Selection, path: string): Promise<number> {
  const names = selection.fields.map(({ name }) => name);
  const types = selection.fields.map(({ type }) => type);
  let count = 0;

  async function* lines() {
    yield `${BYTE_ORDER_MARK}${formatLine(names, [], ",")}\r\n`;
    for await (const batch of session.stream(selection.query())) {
      count += batch.rows.length;
      yield toTextRows(batch)
        .map((row) => `${formatLine(row, types, ",")}\r\n`)
        .join("");
    }
  }

  const partial = `${path}.${randomUUID()}.partial`;
  try {
    await writeFile(partial, lines());
    await rename(partial, path);
  } finally {
    await rm(partial, { force: true });
  }
  return count;
}
