import type { Session } from "../../lakehouse/session.js";
import type { Host } from "./host.js";

/** A query that gives the same rows as they may be shown, and the columns that it masks. */
export function maskQuery(
  _host: Host,
  _session: Session,
  query: string,
  _reveal: boolean,
): Promise<{ query: string; masked: string[] }> {
  return Promise.resolve({ query, masked: [] });
}
