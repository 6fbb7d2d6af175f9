import { inspect } from "node:util";
import { isChartSpec, representChart, type Spec } from "../display/chart.js";
import type { MimeBundle } from "../messages.js";
import { fromCaller } from "./callers.js";
import { createDataFrame, isArqueroTable, type InMemoryData } from "./create-dataframe.js";
import { currentHost } from "./current-host.js";
import { DataFrame, maybeQuery } from "./dataframe.js";
import { isPlainObject } from "./plain-object.js";

export interface DisplayOptions {
  /** Shows columns tagged as personal data as they are. */
  reveal?: boolean;
}

/** A Vega-Lite specification. Its `data`, at any depth, may be a frame or an arquero table. */
export type ChartSpec = object;

/** Shows a frame, an arquero table or a list of records as a table, and a Vega-Lite specification as a chart. */
export function display(value: unknown, options: DisplayOptions = {}): void {
  const isRecords = Array.isArray(value) && value.length > 0 && value.every(isPlainObject);
  show(represent(isRecords ? createDataFrame(value) : value, options));
}

/** Draws a Vega-Lite specification over these rows. Aggregate in SQL first: a chart takes 10,000 rows. */
display.chart = (data: DataFrame | InMemoryData, spec: ChartSpec, options: DisplayOptions = {}): void => {
  show(representSpec({ ...spec, data: data instanceof DataFrame ? data : createDataFrame(data) }, options));
};

display.markdown = (text: string): void => {
  void currentHost().screen.show({ data: { "text/markdown": text, "text/plain": text } });
};

display.html = (html: string): void => {
  void currentHost().screen.show({ data: { "text/html": html, "text/plain": "[HTML]" } });
};

/** The forms of a cell's result. */
export async function maybeRepresent(value: unknown): Promise<MimeBundle | undefined> {
  return value === undefined ? undefined : represent(value, {});
}

function show(pending: Promise<MimeBundle | undefined>): void {
  const host = currentHost();
  void fromCaller(host.track(host.screen.show(pending.then((data) => data && { data }))));
}

async function represent(value: unknown, options: DisplayOptions): Promise<MimeBundle | undefined> {
  if (isChartSpec(value)) return representSpec(value, options);
  const frame = maybeFrame(value);
  if (!frame) return { "text/plain": inspect(value, { depth: 4 }) };
  const host = currentHost();
  return host.withSession(async (session) => {
    const query = await maybeQuery(frame, session);
    const { representTable } = await import("../display/table.js");
    return query === undefined ? undefined : representTable(host, session, query, options.reveal === true);
  });
}

function representSpec(spec: Spec, { reveal = false }: DisplayOptions): Promise<MimeBundle> {
  const host = currentHost();
  return host.withSession((session) => representChart(spec, { host, session, reveal, maybeFrame }));
}

function maybeFrame(value: unknown): DataFrame | undefined {
  if (value instanceof DataFrame) return value;
  return isArqueroTable(value) ? createDataFrame(value) : undefined;
}
