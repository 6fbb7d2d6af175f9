// The dashboard's panels, as Vega-Lite.
import type { ChartSpec } from "assay";
import { readPackageData } from "../package-data.ts";
import { states } from "../states.ts";
import type { Segment } from "./findings.ts";

const ALERT = "#d9534f";
const CALM = "#5b8db8";
const GUIDE = "#8c8c8c";
const [WIDTH, HEIGHT] = [460, 210];
const heat = { range: ["#fde8d0", "#f4a259", "#d9534f", "#8c1c3a"], interpolate: "rgb" };

const rate = { field: "fraud_rate", type: "quantitative" };
const rateAxis = { title: null, axis: { format: ".2~%", tickCount: 4 } };
const tooltip = [
  { field: "label", title: "segment" },
  { ...rate, title: "fraud rate", format: ".2%" },
  { field: "fraud_cnt", title: "frauds", format: "," },
  { field: "total_cnt", title: "transactions", format: "," },
];

interface Layered {
  layer: object[];
  [property: string]: unknown;
}

/** A chart under its title, with its finding below. */
export function panel(title: string, chart: Layered, finding: string): ChartSpec {
  const lines = finding.match(/\S.{0,53}(?=\s|$)|\S+/g) ?? [];
  const caption = {
    data: { values: [{}] },
    mark: {
      type: "text",
      text: lines,
      x: 0,
      y: HEIGHT + 34,
      align: "left",
      baseline: "top",
      fontSize: 12,
      lineHeight: 16,
      tooltip: null,
    },
  };
  return {
    title,
    description: finding,
    width: WIDTH,
    height: HEIGHT,
    ...chart,
    layer: [...chart.layer, caption],
  };
}

/** Large figures in a row, as HTML. None of their text comes from the data. */
export function tiles(figures: { value: string; label: string; isAlert?: boolean }[]): string {
  const cells = figures.map(
    ({ value, label, isAlert }) => `
      <div style="flex: 1 1 120px; text-align: center">
        <div style="font-size: 32px; line-height: 1.3; font-weight: 700; color: ${isAlert ? ALERT : CALM}">${value}</div>
        <div>${label}</div>
      </div>`,
  );
  return `<div style="display: flex; flex-wrap: wrap; gap: 16px; padding: 8px 0">${cells.join("")}</div>`;
}

/** Bars with their intervals, against a line at the overall rate. Red bars are wholly above it. */
export function rates(segments: Segment[], overall: Segment, along: "x" | "y" = "y"): Layered {
  if (segments.length === 0) {
    const mark = {
      type: "text",
      text: "Too few transactions to rank",
      color: GUIDE,
      fontSize: 14,
      tooltip: null,
    };
    return { layer: [{ data: { values: [{}] }, mark }] };
  }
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
    data: { values: segments },
    layer: [
      {
        mark: { type: "bar", ...(segments.length < 5 && { size: 36 }) },
        encoding: { ...band, [across]: { ...rate, ...rateAxis }, color, tooltip },
      },
      { mark: { type: "rule", strokeWidth: 1, opacity: 0.7 }, encoding: { ...band, ...interval } },
      {
        data: { values: [overall] },
        mark: { type: "rule", strokeDash: [4, 3], opacity: 0.7 },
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
export function heatMap(cells: object[]): Layered {
  return {
    data: { values: cells },
    layer: [
      {
        mark: "rect",
        encoding: {
          x: {
            field: "hour",
            type: "ordinal",
            title: null,
            scale: { domain: [...Array(24).keys()] },
            axis: { labelAngle: 0, values: [0, 3, 6, 9, 12, 15, 18, 21] },
          },
          y: {
            field: "weekday",
            type: "ordinal",
            title: null,
            scale: { domain: [...weekdays.slice(1), "Sun"] },
          },
          color: heatColour,
          tooltip,
        },
      },
    ],
  };
}

/** The states, coloured by their rates. The others are grey. The outlines are the US Census Bureau's. */
export function stateMap(segments: Segment[]): Layered {
  const atlas = readPackageData("us-atlas/states-albers-10m.json");
  const values = segments.map((each) => ({
    ...each,
    name: states.find(({ code }) => code === each.segment)?.name ?? each.segment,
  }));
  const fields = ["label", "fraud_rate", "fraud_cnt", "total_cnt"];
  return {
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
