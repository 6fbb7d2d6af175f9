import { sep } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { shortPlace } from "../bundle/problems.js";
import type { TaskFinished } from "../run/events.js";

/** A task's failure: the place and the cause, and for an error in the user's own code its stack too. */
export function formatFailure({
  failure,
  traceback = [],
}: Pick<TaskFinished, "failure" | "traceback">): string {
  if (!failure) return "";
  const { place, cell, message, expected } = failure;
  const inCell = place?.file.endsWith(".ipynb") && cell !== undefined ? ` (cell ${cell + 1})` : "";
  const headline =
    place && !message.startsWith(`${place.file}:`) ? `${shortPlace(place)}${inCell}: ${message}` : message;
  const lines = traceback.flatMap((entry) => stripVTControlCharacters(entry).split("\n"));
  const said = message.split("\n");
  const stack = expected && !process.env.ASSAY_DEBUG ? [] : lines.filter((line) => !said.includes(line));
  return [headline, ...stack.map((line) => line.replace(process.cwd() + sep, ""))].join("\n");
}
