// The dashboard's charts, as Vega-Lite.
import type { ChartSpec, DataFrame } from "assay";

const WIDTH = 420;

const statusColours = {
  domain: ["safe", "pending", "reviewed", "escalated", "blocked"],
  range: ["#4c78a8", "#eeca3b", "#f58518", "#b279a2", "#e45756"],
};

/** From `name` and `transactions`. */
export function bars(title: string, data: DataFrame): ChartSpec {
  return {
    title,
    data,
    width: WIDTH,
    mark: { type: "bar", tooltip: true },
    encoding: {
      y: { field: "name", type: "nominal", sort: "-x", title: null, axis: { labelLimit: 320 } },
      x: { field: "transactions", type: "quantitative" },
    },
  };
}

/** From `score`, the start of a band of five, with `case_status` and `transactions`. */
export function scoreHistogram(data: DataFrame): ChartSpec {
  return {
    title: "Fraud scores",
    data,
    width: WIDTH,
    height: 200,
    mark: { type: "bar", tooltip: true },
    encoding: {
      x: { field: "score", type: "quantitative", bin: { step: 5, extent: [0, 100] }, title: "fraud score" },
      y: { field: "transactions", type: "quantitative", aggregate: "sum", title: "transactions" },
      color: { field: "case_status", title: "case", scale: statusColours },
    },
  };
}

/** From `week` and `share`. */
export function lineByWeek(data: DataFrame): ChartSpec {
  return {
    title: "Labelled as fraud, by week",
    data,
    width: WIDTH,
    height: 200,
    mark: { type: "line", point: true, tooltip: true },
    encoding: {
      x: { field: "week", type: "temporal", title: null },
      y: { field: "share", type: "quantitative", title: "share of transactions", axis: { format: ".0%" } },
    },
  };
}

/** Each rule's bar starts where the one before it ended. */
export function waterfall(title: string, steps: { id: string; reason: string; points: number }[]): ChartSpec {
  let total = 0;
  const values = steps.map(({ id, reason, points }) => ({
    id,
    reason,
    points,
    from: total,
    to: (total += points),
    kind: "rule",
  }));
  values.push({ id: "risk_points", reason: "The sum", points: total, from: 0, to: total, kind: "sum" });
  return {
    title,
    data: { values },
    width: WIDTH,
    encoding: { y: { field: "id", type: "nominal", sort: null, title: null } },
    layer: [
      {
        mark: "bar",
        encoding: {
          x: { field: "from", type: "quantitative", title: "points" },
          x2: { field: "to" },
          color: { field: "kind", legend: null },
          tooltip: [{ field: "reason" }, { field: "points", type: "quantitative" }],
        },
      },
      {
        mark: { type: "text", align: "left", dx: 4 },
        encoding: {
          x: { field: "to", type: "quantitative" },
          text: { field: "points", type: "quantitative", format: ".2~f" },
        },
      },
    ],
  };
}

/** From `rules` (before or after), `threshold`, `alerts`, `precision` and `recall`. */
export function thresholdCurve(data: DataFrame): ChartSpec {
  return {
    title: "Precision and recall, by the score at which alerts begin",
    data,
    width: WIDTH,
    height: 240,
    transform: [{ fold: ["precision", "recall"], as: ["measure", "value"] }],
    mark: "line",
    encoding: {
      x: { field: "threshold", type: "quantitative", title: "fraud score" },
      y: { field: "value", type: "quantitative", title: null, axis: { format: ".0%" } },
      color: { field: "measure", title: null },
      strokeDash: { field: "rules", sort: ["after", "before"] },
      tooltip: ["rules", "threshold", "alerts", "measure", "value"].map((field) => ({ field })),
    },
  };
}
