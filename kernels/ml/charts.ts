// Vega-Lite specifications to pass to `display`. They leave text and axes to the viewer's theme.
import type { Importance } from "../../ml/importance.js";
import type { Explanation } from "../../ml/predict.js";
import type { ChartSpec } from "../api/display.js";
import type { Comparison, Standing } from "./comparison.js";

const [BLUE, ORANGE, GREY] = ["#4c86d8", "#efa12b", "#9498a0"];
const UNIT_SCALE = { domain: [0, 1] };

type Shown = keyof Pick<Standing, "accuracy" | "precision" | "recall" | "f1" | "roc_auc" | "pr_auc">;

/** One test metric of each model, beside the baseline. */
export function leaderboard(comparison: Comparison, metric: Shown = "f1"): ChartSpec {
  const values = comparison.leaderboard().map(({ model, is_best, features, [metric]: value }) => {
    const role = features === 0 ? "baseline" : "others";
    return {
      model,
      value,
      label: `${model}  ${value.toFixed(3)}`,
      role: is_best ? "best on validation" : role,
    };
  });
  return {
    title: `${metric} on the test rows`,
    data: { values },
    width: 420,
    mark: { type: "bar", tooltip: true },
    encoding: {
      y: { field: "label", type: "nominal", sort: null, title: null, axis: { labelLimit: 280 } },
      x: { field: "value", type: "quantitative", title: metric, scale: UNIT_SCALE },
      color: {
        field: "role",
        title: null,
        scale: { domain: ["best on validation", "others", "baseline"], range: [ORANGE, BLUE, GREY] },
      },
      tooltip: [{ field: "model" }, { field: "value", type: "quantitative", title: metric }],
    },
  };
}

export function roc(comparison: Comparison): ChartSpec {
  return curves(comparison, "ROC curves", ["false_positive_rate", "recall"], [0, 1]);
}

export function precisionRecall(comparison: Comparison): ChartSpec {
  const share = comparison.baseline.test.pr_auc;
  return curves(comparison, "Precision against recall", ["recall", "precision"], [share, share]);
}

/** `chance` is where the line of a model that guesses starts and ends. */
function curves(
  { results }: Comparison,
  title: string,
  [x, y]: [string, string],
  chance: [number, number],
): ChartSpec {
  const values = results.flatMap(({ candidate, curve }) => {
    const start = { threshold: 1, recall: 0, precision: curve[0]?.precision, false_positive_rate: 0 };
    return [start, ...curve].map((point, order) => ({ model: candidate.name, order, ...point }));
  });
  const axis = (field: string) => ({
    field,
    type: "quantitative",
    title: field.replaceAll("_", " "),
    scale: UNIT_SCALE,
  });
  const models = results.map(({ candidate }) => candidate.name);
  return {
    title: { text: title, subtitle: "On the test rows. The dashed line is guessing." },
    width: 320,
    height: 320,
    encoding: { x: axis(x), y: axis(y) },
    layer: [
      {
        data: { values: chance.map((end, i) => ({ [x]: i, [y]: end })) },
        mark: { type: "line", color: GREY, strokeDash: [4, 4], strokeWidth: 1 },
      },
      {
        data: { values },
        mark: "line",
        encoding: {
          order: { field: "order" },
          color: { field: "model", type: "nominal", title: null, sort: models, legend: { labelLimit: 240 } },
          tooltip: [
            { field: "model" },
            ...["threshold", x, y].map((field) => ({ field, type: "quantitative", format: ".3f" })),
          ],
        },
      },
    ],
  };
}

/** The test rows of the best model, or of the one named. A cell is shaded by its share of the actual class. */
export function confusion(comparison: Comparison, model = comparison.best.name): ChartSpec {
  const {
    candidate,
    metrics: { test },
  } = comparison.find(model);
  const rowOf = (actual: string, yes: number, no: number) =>
    Object.entries({ yes, no }).map(([predicted, rows]) => ({
      actual,
      predicted,
      rows,
      share: rows / (yes + no),
    }));
  const order = { type: "nominal", sort: ["yes", "no"] };
  const { label } = candidate.dataset.origin;
  return {
    title: {
      text: `Confusion matrix of ${model}`,
      subtitle: `On the test rows, at a threshold of ${candidate.model.threshold.toPrecision(3)}`,
    },
    data: {
      values: [
        ...rowOf("yes", test.true_positives, test.false_negatives),
        ...rowOf("no", test.false_positives, test.true_negatives),
      ],
    },
    width: 260,
    height: 180,
    encoding: {
      x: { field: "predicted", ...order, title: `predicted ${label}`, axis: { labelAngle: 0 } },
      y: { field: "actual", ...order, title: `actual ${label}` },
    },
    layer: [
      {
        mark: "rect",
        encoding: {
          color: {
            field: "share",
            type: "quantitative",
            scale: { ...UNIT_SCALE, range: ["#dbe7f3", "#24527f"] },
            legend: null,
          },
        },
      },
      {
        mark: { type: "text", fontSize: 16, color: { expr: "datum.share > 0.5 ? 'white' : 'black'" } },
        encoding: { text: { field: "rows", type: "quantitative", format: "," } },
      },
    ],
  };
}

export function importances(values: Importance[]): ChartSpec {
  return {
    title: { text: "What the model leans on", subtitle: "On up to 20,000 validation rows" },
    data: { values },
    width: 420,
    mark: { type: "bar", color: BLUE, tooltip: true },
    encoding: {
      y: { field: "feature", type: "nominal", sort: null, title: null },
      x: {
        field: "importance",
        type: "quantitative",
        title: "rise in log loss when the feature is shuffled",
      },
    },
  };
}

/** The strongest reasons for one prediction. */
export function reasons({ unit, reasons }: Explanation, limit = 10): ChartSpec {
  const values = reasons.slice(0, limit).map(({ feature, value, effect }) => ({
    reason: `${feature} = ${String(typeof value === "number" ? Number(value.toPrecision(9)) : value)}`,
    effect,
    direction: effect > 0 ? "raises the score" : "lowers the score",
  }));
  return {
    title: "Why this row scores as it does",
    data: { values },
    width: 420,
    mark: { type: "bar", tooltip: true },
    encoding: {
      y: { field: "reason", type: "nominal", sort: null, title: null, axis: { labelLimit: 280 } },
      x: { field: "effect", type: "quantitative", title: `effect on the ${unit}` },
      color: {
        field: "direction",
        title: null,
        scale: { domain: ["raises the score", "lowers the score"], range: [ORANGE, BLUE] },
      },
    },
  };
}
