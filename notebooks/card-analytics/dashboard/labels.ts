import { states } from "../states.ts";

/** For the KPIs whose segments have an order of their own. */
const named: Partial<Record<string, [segment: string, label: string][]>> = {
  night: [
    ["1", "Night"],
    ["0", "Day"],
  ],
  holiday: [
    ["1", "Holidays"],
    ["0", "Other days"],
  ],
  gender: [
    ["F", "Women"],
    ["M", "Men"],
  ],
  sanctions: [
    ["1", "Hit"],
    ["0", "Clear"],
    ["not screened", "Not screened"],
  ],
  amount: [
    ["<10", "Under 10"],
    ["10-50", "10 to 50"],
    ["50-100", "50 to 100"],
    ["100-500", "100 to 500"],
    ["500+", "500 and over"],
  ],
  hour: Array.from({ length: 24 }, (_, hour) => [String(hour), `${String(hour).padStart(2, "0")}:00`]),
  state: states.map(({ code, name }) => [code, name]),
};

/** Gives each segment of a KPI its name on the dashboard, and puts them in order. */
export function withLabels<T extends { kpi: string; segment: string }>(
  kpi: string,
  rows: T[],
): (T & { label: string })[] {
  const labels = new Map(named[kpi]);
  const order = [...labels.keys()];
  const place = ({ segment }: T) => (labels.has(segment) ? order.indexOf(segment) : order.length);
  return rows
    .filter((row) => row.kpi === kpi)
    .sort((a, b) => place(a) - place(b))
    .map((row) => ({ ...row, label: labels.get(row.segment) ?? row.segment.replace(/^fraud_/, "") }));
}
