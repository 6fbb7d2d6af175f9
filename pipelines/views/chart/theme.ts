import { useEffect, useState } from "preact/hooks";
import type { Config } from "vega-lite";

/** Counts the changes of theme. VS Code restyles the root element; a browser changes its scheme. */
export function useThemeChanges(): number {
  const [changes, setChanges] = useState(0);
  useEffect(() => {
    const count = () => setChanges((n) => n + 1);
    const observer = new MutationObserver(count);
    observer.observe(document.body, { attributeFilter: ["data-vscode-theme-id", "data-vscode-theme-kind"] });
    const scheme = matchMedia("(prefers-color-scheme: dark)");
    scheme.addEventListener("change", count);
    return () => {
      observer.disconnect();
      scheme.removeEventListener("change", count);
    };
  }, []);
  return changes;
}

/** A chart's defaults, in the colours and font that the element has now. */
export function themeOf(element: HTMLElement): Config {
  const { color, fontFamily: font, backgroundColor: background } = getComputedStyle(element);
  const text = {
    labelColor: color,
    titleColor: color,
    labelFontSize: 11,
    titleFontSize: 11,
    titleFontWeight: 600 as const,
  };
  const ink = { color };
  return {
    background,
    font,
    padding: 8,
    view: { stroke: null, continuousHeight: 240, step: 24 },
    axis: {
      ...text,
      titlePadding: 8,
      labelLimit: 260,
      gridColor: color,
      gridOpacity: 0.12,
      domainColor: color,
      domainOpacity: 0.4,
      tickColor: color,
      tickOpacity: 0.4,
    },
    axisX: { labelSeparation: 8 },
    axisQuantitative: { tickCount: 6 },
    legend: { ...text, labelLimit: 220 },
    header: text,
    title: {
      color,
      subtitleColor: color,
      anchor: "start",
      fontSize: 14,
      fontWeight: 600,
      offset: 12,
      subtitlePadding: 5,
    },
    mark: { color: "#4c86d8", tooltip: true },
    text: ink,
    rule: ink,
    range: {
      category: [
        "#4c86d8",
        "#efa12b",
        "#e5604f",
        "#4fb8a5",
        "#8f6bd8",
        "#57a750",
        "#ee86b4",
        "#9c755f",
        "#8dbbf0",
        "#9498a0",
      ],
    },
  };
}
