// Dates and timestamps in the text forms of `Value`, from the numbers that engines keep.

const DAY = 86_400_000;

export function formatDate(days: number): string {
  const date = new Date(days * DAY);
  if (Number.isNaN(date.getTime())) return days > 0 ? "infinity" : "-infinity";
  return date.toISOString().slice(0, -14);
}

export function formatTimestamp(micros: bigint, zoned: boolean): string {
  const extra = ((micros % 1000n) + 1000n) % 1000n;
  const date = new Date(Number((micros - extra) / 1000n));
  if (Number.isNaN(date.getTime())) return micros > 0 ? "infinity" : "-infinity";
  const text = date.toISOString().slice(0, -1);
  const exact = extra === 0n ? text.replace(/\.000$/, "") : text + String(extra).padStart(3, "0");
  return zoned ? `${exact}Z` : exact;
}
