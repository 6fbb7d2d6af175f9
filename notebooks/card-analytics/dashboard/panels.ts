// The dashboard's panels, as Vega-Lite.
import { createRequire } from "node:module";
import type { ChartSpec } from "assay";
import { states } from "../states.ts";
import type { Segment } from "./findings.ts";

const ALERT = "#d9534f";
const CALM = "#5b8db8";
const GUIDE = "#8c8c8c";
const PANEL = { width: 340, height: 190 };
const heat = { range: ["#fde8d0", "#f4a259", "#d9534f", "#8c1c3a"], interpolate: "rgb" };

const rate = { field: "fraud_rate", type: "quantitative" };
const rateAxis = { title: null, axis: { format: ".2~%", tickCount: 4 } };
const tooltip = [
  { field: "label", title: "segment" },
  { ...rate, title: "fraud rate", format: ".2%" },
  { field: "fraud_cnt", title: "frauds", format: "," },
  { field: "total_cnt", title: "transactions", format: "," },
];

/** A chart under its title, with its finding below. */
export function panel(title: string, chart: ChartSpec, finding: string): ChartSpec {
  const lines = finding.match(/\S.{0,69}(?=\s|$)|\S+/g) ?? [];
  const caption = {
    text: lines,
    orient: "bottom",
    anchor: "start",
    frame: "bounds",
    fontSize: 12,
    fontWeight: "normal",
    lineHeight: 16,
    offset: 10,
  };
  return {
    title: { text: title, anchor: "start", fontSize: 15, offset: 8 },
    vconcat: [{ ...chart, title: caption }],
  };
}

/** Panels two abreast. */
export function wall(title: string, panels: ChartSpec[]): ChartSpec {
  return {
    title: { text: title, anchor: "start", fontSize: 20, offset: 16 },
    concat: panels,
    columns: 2,
    spacing: 32,
    resolve: { scale: { color: "independent" } },
    config: { view: { stroke: null } },
  };
}

/** Large figures in a row. */
export function tiles(figures: { value: string; label: string; isAlert?: boolean }[]): ChartSpec {
  const x = { field: "label", type: "nominal", sort: null, axis: null };
  const color = { condition: { test: "datum.isAlert", value: ALERT }, value: CALM };
  return {
    data: { values: figures },
    width: 860,
    height: 76,
    view: { stroke: null },
    encoding: { x },
    layer: [
      {
        mark: { type: "text", fontSize: 30, fontWeight: "bold", dy: -10 },
        encoding: { text: { field: "value" }, color },
      },
      { mark: { type: "text", fontSize: 12, dy: 22, color: GUIDE }, encoding: { text: { field: "label" } } },
    ],
  };
}

/** Bars with their intervals, against a line at the overall rate. Red bars are above it beyond doubt. */
export function rates(segments: Segment[], overall: Segment, along: "x" | "y" = "y"): ChartSpec {
  const across = along === "x" ? "y" : "x";
  const axis = along === "x" ? { labelAngle: 0, labelExpr: "slice(datum.label, 0, 2)" } : { labelLimit: 130 };
  const band = { [along]: { field: "label", type: "nominal", sort: null, title: null, axis } };
  const color = {
    condition: { test: `datum.fraud_rate_low > ${overall.fraud_rate}`, value: ALERT },
    value: CALM,
  };
  const interval = {
    [across]: { field: "fraud_rate_low", type: "quantitative", ...rateAxis },
    [`${across}2`]: { field: "fraud_rate_high" },
  };
  return {
    ...PANEL,
    ...(along === "y" ? { width: 290, height: Math.min(220, Math.max(2, segments.length) * 34) } : {}),
    data: { values: segments },
    layer: [
      { mark: "bar", encoding: { ...band, [across]: { ...rate, ...rateAxis }, color, tooltip } },
      { mark: { type: "rule", color: GUIDE, strokeWidth: 1.5 }, encoding: { ...band, ...interval } },
      {
        data: { values: [overall] },
        mark: { type: "rule", color: GUIDE, strokeDash: [4, 3] },
        encoding: { [across]: { ...rate, ...rateAxis } },
      },
    ],
  };
}

export const weekdays = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];

const heatColour = {
  ...rate,
  title: null,
  scale: heat,
  legend: { format: ".2~%", gradientLength: 120, gradientThickness: 10 },
};

/** From segments with `weekday` and `hour`. */
export function heatMap(cells: object[]): ChartSpec {
  return {
    ...PANEL,
    data: { values: cells },
    mark: "rect",
    encoding: {
      x: {
        field: "hour",
        type: "ordinal",
        title: null,
        scale: { domain: [...Array(24).keys()] },
        axis: { labelAngle: 0 },
      },
      y: { field: "weekday", type: "ordinal", title: null, scale: { domain: [...weekdays.slice(1), "Sun"] } },
      color: heatColour,
      tooltip,
    },
  };
}

/** The states, coloured by their rates. The others are grey. The outlines are the US Census Bureau's. */
export function stateMap(segments: Segment[]): ChartSpec {
  const atlas = createRequire(import.meta.url)("us-atlas/states-albers-10m.json") as object;
  const values = segments.map((each) => ({
    ...each,
    name: states.find(({ code }) => code === each.segment)?.name ?? each.segment,
  }));
  const fields = ["label", "fraud_rate", "fraud_cnt", "total_cnt"];
  return {
    ...PANEL,
    height: 210,
    data: { values: atlas, format: { type: "topojson", feature: "states" } },
    projection: { type: "identity" },
    layer: [
      { mark: { type: "geoshape", fill: GUIDE, opacity: 0.25 } },
      {
        transform: [
          { lookup: "properties.name", from: { data: { values }, key: "name", fields } },
          { filter: "isValid(datum.label)" },
        ],
        mark: { type: "geoshape", stroke: GUIDE, strokeWidth: 0.4 },
        encoding: { color: heatColour, tooltip },
      },
    ],
  };
}
