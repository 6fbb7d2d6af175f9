import { formatCount } from "../../kernels/display/count.js";
import { formatTextTable, printable } from "../../kernels/display/text-table.js";
import type { Model } from "../../ml/model.js";
import type { Card } from "../../ml/registry/format.js";
import { formatSettings } from "../../ml/settings.js";

const METRICS = ["accuracy", "f1", "roc_auc", "pr_auc"];

export function formatModels(cards: Card[]): string {
  if (cards.length === 0) return "There are no models yet. `bundle run paysim_pipeline` registers one.";
  return formatTextTable(
    [
      { name: "model" },
      { name: "version", alignRight: true },
      { name: "learner" },
      ...METRICS.map((metric) => ({ name: `test ${metric}`, alignRight: true })),
      { name: "created (UTC)" },
    ],
    cards.map(({ name, version, settings, metrics, created }) => [
      name,
      String(version),
      settings.learner,
      ...METRICS.map((metric) => metrics.test[metric]?.toFixed(4) ?? ""),
      created.slice(0, 19).replace("T", " "),
    ]),
  );
}

/** Every version of a model, and the latest in full. */
export function formatModel(cards: Card[]): string {
  const latest = cards.at(-1);
  if (!latest) return formatModels(cards);
  const { version, label, settings, threshold, inputs, split, trained_on } = latest;
  const facts = {
    predicts: `${label}, from a score of ${threshold.toPrecision(4)}`,
    settings: formatSettings(settings),
    "trained on":
      trained_on.map(({ table, version }) => `${table} at version ${version}`).join(", ") || "no table",
    split: `${split.method}: ${Object.entries(split.rows)
      .map(([part, rows]) => `${formatCount(rows)} ${part}`)
      .join(", ")}`,
  };
  return [
    formatModels(cards),
    [
      `Version ${version}`,
      ...Object.entries(facts).map(([name, text]) => `  ${name.padEnd(12)}${printable(text)}`),
    ].join("\n"),
    formatTextTable(
      [{ name: "input" }, { name: "kind" }],
      inputs.map(({ name, kind }) => [name, kind]),
    ),
  ].join("\n\n");
}

/** Where the model listens, and a call to try, on a row of typical values. */
export function formatServing({ name, version }: Card, { features }: Model, url: string): string {
  const typical = features.map((feature) => [
    feature.name,
    feature.kind === "number" ? Number(feature.median.toPrecision(7)) : (feature.levels[0] ?? null),
  ]);
  const body = printable(JSON.stringify({ dataframe_records: [Object.fromEntries(typical)] })).replaceAll(
    "'",
    "\\u0027",
  );
  return `Serving ${name} version ${version} at ${url}. Ctrl-C stops it. Try:\n\ncurl ${url}/invocations -H 'Content-Type: application/json' -d '${body}'`;
}
