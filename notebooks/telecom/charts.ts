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
