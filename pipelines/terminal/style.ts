import { styleText } from "node:util";
import type { State } from "../run/wording.js";

type Style = Parameters<typeof styleText>[0];

export type Paint = (style: Style, text: string) => string;

export function paintFor(stream: NodeJS.WriteStream): Paint {
  const hasColors = stream.isTTY && stream.hasColors();
  return (style, text) => (hasColors ? styleText(style, text, { validateStream: false }) : text);
}

const MARKS: Record<State, [string, Style]> = {
  PENDING: ["·", "dim"],
  RUNNING: ["▶", "cyan"],
  SUCCESS: ["✓", "green"],
  SUCCESS_WITH_FAILURES: ["!", "yellow"],
  FAILED: ["✗", "red"],
  TIMEDOUT: ["✗", "red"],
  ABANDONED: ["✗", "red"],
  CANCELED: ["■", "yellow"],
  UPSTREAM_FAILED: ["-", "yellow"],
  EXCLUDED: ["-", "dim"],
  SKIPPED: ["-", "dim"],
};

export function markOf(state: State, paint: Paint): string {
  const [mark, style] = MARKS[state];
  return paint(style, mark);
}

export function styleOf(state: State): Style {
  return MARKS[state][1];
}

/** An argument as it must be typed in a shell. */
export function quoteArgument(text: string): string {
  if (/^[\w@%+=:,./-]+$/.test(text)) return text;
  return /["$`\\!]/.test(text) && process.platform !== "win32"
    ? `'${text.replaceAll("'", `'\\''`)}'`
    : `"${text}"`;
}
