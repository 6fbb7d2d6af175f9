import { stringWidth } from "./width.js";

export interface TextColumn {
  name: string;
  alignRight?: boolean;
}

/** Shows control characters as escapes, so that a value cannot break a row or steer the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (character) => {
    const escape = JSON.stringify(character).slice(1, -1);
    return escape === character ? `\\u00${character.charCodeAt(0).toString(16)}` : escape;
  });
}

export function truncate(text: string, width: number): string {
  if (stringWidth(text) <= width) return text;
  let kept = "";
  for (const character of text) {
    if (stringWidth(kept + character) >= width) break;
    kept += character;
  }
  return `${kept}…`;
}

/** Lays rows out in aligned columns. A value wider than `maxWidth` is cut short. */
export function formatTextTable(
  columns: TextColumn[],
  rows: (string | null)[][],
  maxWidth = Infinity,
): string {
  const lines = [columns.map(({ name }) => name), ...rows].map((row) =>
    row.map((value) => truncate(printable(value ?? "null"), maxWidth)),
  );
  const widths = columns.map((_, i) =>
    lines.reduce((widest, line) => Math.max(widest, stringWidth(line[i] ?? "")), 0),
  );
  lines.splice(
    1,
    0,
    widths.map((width) => "─".repeat(width)),
  );
  const pad = (text: string, i: number) => {
    const space = " ".repeat((widths[i] ?? 0) - stringWidth(text));
    return columns[i]?.alignRight ? space + text : text + space;
  };
  return lines.map((line) => line.map(pad).join("  ").trimEnd()).join("\n");
}
