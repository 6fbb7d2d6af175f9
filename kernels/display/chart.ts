import { isTemporal } from "../../lakehouse/schema.js";
import type { Session } from "../../lakehouse/session.js";
import { type Json, toJson, toObjects } from "../../lakehouse/values.js";
import { type DataFrame, toQuery } from "../api/dataframe.js";
import type { Host } from "../api/host.js";
import { maskQuery } from "../api/mask.js";
import { isPlainObject } from "../api/plain-object.js";
import type { MimeBundle } from "../messages.js";
import { VEGA_LITE_MIME } from "../protocol.js";
import { countOf, formatCount } from "./count.js";
import { fetchFirst } from "./first-rows.js";

/** More marks than this make an output too heavy to store and draw. */
const MAX_ROWS = 10_000;

export type Spec = Record<string, unknown>;

const VIEW_KEYS = ["mark", "layer", "hconcat", "vconcat", "concat", "facet", "repeat"];

export function isChartSpec(value: unknown): value is Spec {
  if (!isPlainObject(value)) return false;
  if (typeof value.$schema === "string") return value.$schema.includes("vega-lite");
  return (
    ["data", "datasets", "layer", "hconcat", "vconcat", "concat"].some((key) => key in value) &&
    VIEW_KEYS.some((key) => key in value && isView(value, key))
  );
}

/** Tells a chart from a record that only happens to have such a key. */
function isView(spec: Spec, key: string): boolean {
  return key === "mark" ? "encoding" in spec || isPlainObject(spec.data) : typeof spec[key] === "object";
}

export interface ChartContext {
  host: Host;
  session: Session;
  reveal: boolean;
  /** Gives a frame for whatever may stand as a chart's `data`. */
  maybeFrame: (value: unknown) => DataFrame | undefined;
}

/** Puts the rows of each frame in the spec in its place, and says so on the chart if they are not all. */
export async function representChart(
  spec: Spec,
  { host, session, reveal, maybeFrame }: ChartContext,
): Promise<MimeBundle> {
  const notes: string[] = [];
  const localTimes = findLocalTimeFields(spec);

  async function inline(value: unknown, key?: string): Promise<unknown> {
    const frame = key === "data" ? maybeFrame(isPlainObject(value) ? value.values : value) : undefined;
    if (frame) {
      const { query } = await maskQuery(host, session, await toQuery(frame, session), reveal);
      const first = await fetchFirst(session, query, MAX_ROWS);
      if (first.total > MAX_ROWS)
        notes.push(`A sample: the first ${formatCount(MAX_ROWS)} of ${countOf(first.total, "row")}`);
      const values = toObjects(first, toJson);
      for (const { name } of first.columns.filter(
        ({ name, type }) => isTemporal(type) && localTimes.has(name),
      )) {
        for (const row of values) row[name] = toWallClock(row[name]);
      }
      return { values };
    }
    if (key === "values")
      return JSON.parse(
        JSON.stringify(value, (_, inner: unknown) => (typeof inner === "bigint" ? Number(inner) : inner)),
      );
    const entries = Array.isArray(value) || isPlainObject(value) ? Object.entries(value) : undefined;
    if (!entries) return value;
    for (const entry of entries) entry[1] = await inline(entry[1], entry[0]);
    return Array.isArray(value) ? entries.map(([, inner]): unknown => inner) : Object.fromEntries(entries);
  }

  const chart = (await inline(spec)) as Spec;
  const title = isPlainObject(chart.title) ? chart.title : { text: chart.title ?? "" };
  if (notes.length > 0) chart.title = { ...title, subtitle: [title.subtitle ?? [], notes].flat() };
  const name = [title.text].flat().join(" ");
  return { [VEGA_LITE_MIME]: chart, "text/plain": [`[chart${name && `: ${name}`}]`, ...notes].join(" ") };
}

/** The fields that Vega-Lite will draw in the viewer's time zone. */
function findLocalTimeFields(value: unknown, found = new Set<string>()): Set<string> {
  if (
    isPlainObject(value) &&
    typeof value.field === "string" &&
    (value.type === "temporal" || value.timeUnit)
  ) {
    if (!JSON.stringify([value.timeUnit, value.scale]).includes("utc")) found.add(value.field);
  } else if (Array.isArray(value) || isPlainObject(value)) {
    for (const [key, inner] of Object.entries(value)) if (key !== "data") findLocalTimeFields(inner, found);
  }
  return found;
}

/** With no zone a time is drawn as it is written, so 1 January is not 31 December west of Greenwich. */
function toWallClock(time: Json | undefined): Json {
  if (typeof time !== "string") return null;
  return time.includes("T") ? time.replace(/Z$/, "") : `${time}T00:00:00`;
}
