// The sentence under each chart, computed from the chart's own rows.

/** A row of `kpis`, with a name for people to read. */
export interface Segment {
  kpi: string;
  segment: string;
  label: string;
  total_cnt: number;
  fraud_cnt: number;
  fraud_rate: number;
  fraud_rate_low: number;
  fraud_rate_high: number;
  avg_fraud_amt: number | null;
  avg_legit_amt: number | null;
}

export const count = (value: number) => value.toLocaleString("en");
export const percent = (share: number) => `${(share * 100).toFixed(share > 0 && share < 0.01 ? 2 : 1)}%`;
export const amount = (value: number | null) =>
  value?.toLocaleString("en", { maximumFractionDigits: 0 }) ?? "none";

function rateOf({ fraud_rate, fraud_cnt, total_cnt }: Segment): string {
  return `${percent(fraud_rate)} (${count(fraud_cnt)} of ${count(total_cnt)})`;
}

/** The segments with enough transactions to rank, the highest rate first. */
export function rank(segments: Segment[], minVolume: number): Segment[] {
  return segments
    .filter(({ total_cnt }) => total_cnt >= minVolume)
    .sort((a, b) => b.fraud_rate - a.fraud_rate || b.total_cnt - a.total_cnt || (a.label < b.label ? -1 : 1));
}

export function highest(segments: Segment[], minVolume: number, overall: Segment): string {
  const ranked = rank(segments, minVolume);
  const [top] = ranked;
  if (!top) return `None has the ${count(minVolume)} transactions that min_volume asks for.`;
  const small = segments.length - ranked.length;
  const note = small > 0 ? ` Not ranked: ${count(small)} with under ${count(minVolume)} transactions.` : "";
  if (top.fraud_cnt === 0) return `None of those ranked has any fraud.${note}`;
  const times = `${(top.fraud_rate / overall.fraud_rate).toFixed(1)} times the overall rate`;
  const doubt = top.fraud_rate_low <= overall.fraud_rate ? ", which may be chance" : "";
  return `${top.label} is highest at ${rateOf(top)}, ${times}${doubt}.${note}`;
}

/** Compares the two largest segments of a KPI that has few. */
export function contrast(segments: Segment[]): string {
  const largest = segments.toSorted((a, b) => b.total_cnt - a.total_cnt).slice(0, 2);
  const [high, low] = largest.sort((a, b) => b.fraud_rate - a.fraud_rate);
  if (!high) return "There are no transactions.";
  if (!low) return `Every transaction is in one group, ${high.label}, at ${rateOf(high)}.`;
  const verdict =
    high.fraud_rate_low > low.fraud_rate_high ? "The intervals do not overlap" : "The intervals overlap";
  return `${high.label}: ${rateOf(high)}. ${low.label}: ${rateOf(low)}. ${verdict}.`;
}

export function screening(segments: Segment[]): string {
  const total = (segment: string) => segments.find((each) => each.segment === segment)?.total_cnt ?? 0;
  const [hits, clear, unscreened] = [total("1"), total("0"), total("not screened")];
  if (hits + clear === 0) return "The transactions were not screened, so nothing is known of their parties.";
  const rest = unscreened > 0 ? ` Not screened: ${count(unscreened)}.` : "";
  return `Transactions with a party whose name is like a listed one: ${count(hits)}. Clear: ${count(clear)}.${rest}`;
}
