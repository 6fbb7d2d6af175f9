// An explanation as plain text, to be read in a terminal.
import { inspect } from "node:util";
import type { Row } from "assay";
import type { Decision, FiredRule } from "./decision.ts";
import type { Layer } from "./layers.ts";

const WIDTH = 100;

export function formatCase(decision: Decision): string {
  const of = (name: string) => (decision[name] == null ? "" : formatValue(decision[name]));
  const all = (separator: string, ...parts: string[]) => parts.filter(Boolean).join(separator);
  const origin = decision.is_simulated ? "simulated" : "real";
  const review = all(
    ", ",
    of("review_status"),
    of("confidence_level") && `${of("confidence_level")} confidence`,
    of("review_timestamp"),
  );
  const facts: [string, string][] = [
    [
      "what",
      all(", ", of("transaction_type"), all(" ", of("amount"), of("currency")), of("transaction_timestamp")),
    ],
    ["who", all(" on ", of("account_id"), of("subscriber_device_id"))],
    [
      "device",
      decision.query_timestamp
        ? all(", ", of("subscriber_device_model"), `reported ${of("query_timestamp")}`)
        : "never reported",
    ],
    [
      "score",
      `${of("fraud_score")} of 100 (${decision.score_mode} mode), engine's label ${of("fraud_label_engine")}`,
    ],
    ["reason", of("risk_reason_engine")],
    [
      "case",
      all(", ", decision.case_status, of("root_cause"), of("mitigation_action"), of("analyst_assigned")),
    ],
    ["review", decision.review_status ? `${review} (${origin})` : "none"],
    ["notes", of("analyst_notes")],
  ];
  const lines = facts.filter(([, text]) => text !== "").map(([name, text]) => `  ${name.padEnd(8)}${text}`);
  return [`${of("transaction_id")}: ${decision.case_status}`, ...lines].join("\n");
}

export function formatRules(decision: Decision, fired: FiredRule[]): string {
  const column = (points: string) => `${points.padStart(9)}  `;
  // Two decimals, or all of them where fewer would not add up.
  const exact = (points: number) => points.toFixed(9).replace(/(?<=\.\d\d\d*?)0+$/, "");
  const lines = fired.flatMap(({ id, reason, points, evidence }) => [
    `${column(exact(points))}${id}: ${reason}`,
    ...wrap(evidence, column("").length + 2),
  ]);
  const heading = fired.length > 0 ? "Rules that fired" : "No rule fired";
  return [
    heading,
    ...lines,
    column("-------").trimEnd(),
    `${column(decision.risk_points.toFixed(2))}risk_points`,
  ].join("\n");
}

export function formatLayers(layers: Layer[]): string {
  const blocks = layers.map(({ name, place, note, values }) => {
    const listed = wrap(values, 10);
    return [
      `  ${name.padEnd(8)}${place}`,
      `${" ".repeat(10)}${note}${listed.length > 0 ? "" : " none"}`,
      ...listed,
    ].join("\n");
  });
  return `\nThe record at each layer\n${blocks.join("\n\n")}`;
}

/** `name = value` pairs, as many to a line as fit. */
function wrap(values: Row, indent: number): string[] {
  const lines: string[] = [];
  for (const [name, value] of Object.entries(values)) {
    const pair = `${formatValue(name)} = ${formatValue(value)}`;
    const last = lines.at(-1);
    if (last !== undefined && last.length + pair.length + 2 <= WIDTH)
      lines[lines.length - 1] = `${last}, ${pair}`;
    else lines.push(" ".repeat(indent) + pair);
  }
  return lines;
}

function formatValue(value: unknown): string {
  if (value instanceof Date) return value.toISOString().replace(".000", "");
  if (typeof value === "number") return String(Number(value.toFixed(4)));
  const text = typeof value === "string" ? value : inspect(value, { breakLength: Infinity });
  // A record's text must not move the cursor or start a line of its own.
  return text.replace(/\p{Cc}/gu, " ");
}
