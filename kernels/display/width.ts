import { createRequire } from "node:module";
import type * as StringWidth from "string-width";

/** Characters that take one column in a terminal: Latin text, and the rules and marks of our own tables. */
const NARROW = /^[ -~\u00a1-\u00ac\u00af-\u017f─•…·✓✗]*$/;

/** The columns that text takes in a terminal. The library that knows every script takes 0.1 s to load. */
export function stringWidth(text: string): number {
  if (NARROW.test(text)) return text.length;
  return (createRequire(import.meta.url)("string-width") as typeof StringWidth).default(text);
}
