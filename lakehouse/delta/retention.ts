import { AssayError } from "../error.js";
import type { Metadata } from "./actions.js";

export const HOUR = 3_600_000;
const units: Record<string, number> = {
  second: 1000,
  minute: 60_000,
  hour: HOUR,
  day: 24 * HOUR,
  week: 168 * HOUR,
};
const property = "delta.deletedFileRetentionDuration";

/** How many milliseconds a file stays after it leaves the table, so that older versions can be read. */
export function retentionOf({ configuration }: Metadata): number {
  const text = configuration[property] ?? "1 week";
  const [, count, unit = ""] = /^(?:interval\s+)?(\d+)\s+([a-z]+?)s?$/.exec(text.trim().toLowerCase()) ?? [];
  const retention = Number(count) * (units[unit] ?? NaN);
  if (Number.isNaN(retention))
    throw new AssayError(`${property} is "${text}", which is not a duration such as "interval 7 days".`);
  return retention;
}
