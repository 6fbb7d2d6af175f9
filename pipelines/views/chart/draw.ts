import { parse, View, Warn } from "vega";
import { expressionInterpreter } from "vega-interpreter";
import { compile, type TopLevelSpec } from "vega-lite";
import { formatValue, Handler } from "vega-tooltip";
import { themeOf } from "./theme.js";

export type Spec = Record<string, unknown>;

const MAX_WIDTH = 860;

/** Draws into the element. Expressions are interpreted, because a strict content policy forbids `eval`. */
export async function draw(element: HTMLElement, spec: Spec, width: number): Promise<View> {
  const sized = structuredClone(fit(spec, width)) as unknown as TopLevelSpec;
  const compiled = compile(sized, { config: themeOf(element) }).spec;
  const view = new View(parse(compiled, undefined, { ast: true }), {
    expr: expressionInterpreter,
    renderer: "svg",
    container: element,
    hover: true,
    logLevel: Warn,
    tooltip: new Handler({
      disableDefaultStyle: true,
      formatTooltip: (value, ...rest) => formatValue(withoutSortIndex(value), ...rest),
    }).call,
  });
  return view.runAsync();
}

/** Vega-Lite adds a field to stack bars in their legend's order, and lists it in their tooltip. */
function withoutSortIndex(tooltip: unknown): unknown {
  if (typeof tooltip !== "object" || tooltip === null || Array.isArray(tooltip)) return tooltip;
  return Object.fromEntries(Object.entries(tooltip).filter(([name]) => !/^_.+_sort_index$/.test(name)));
}

/** A single view takes the room that there is, or the width that it asks for if that is less. */
function fit(spec: Spec, room: number): Spec {
  const channels = Object.keys(spec.encoding ?? {});
  const isSingle =
    ("mark" in spec || "layer" in spec) && !channels.some((name) => /^(row|column|facet)$/.test(name));
  const fitsAlready =
    typeof spec.width === "object" || (typeof spec.width === "number" && spec.width < room - 200);
  if (!isSingle || fitsAlready) return spec;
  return { ...spec, width: Math.min(room, MAX_WIDTH), autosize: { type: "fit-x", contains: "padding" } };
}

export async function toBase64(view: View, format: "svg" | "png"): Promise<string> {
  if (format === "png") return (await view.toImageURL("png", 2)).replace(/^.*,/, "");
  const bytes = new TextEncoder().encode(await view.toSVG());
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}
