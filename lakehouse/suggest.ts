import { distance } from "fastest-levenshtein";

/** The candidate that `name` is most likely a slip for, if any is close. */
export function maybeNearest(name: string, candidates: Iterable<string>): string | undefined {
  const [best] = [...candidates]
    .map((candidate) => ({ candidate, edits: distance(name.toLowerCase(), candidate.toLowerCase()) }))
    .sort((a, b) => a.edits - b.edits);
  return best && best.edits <= Math.max(2, name.length / 3) ? best.candidate : undefined;
}

/** A question to end an error message with, or nothing if no candidate is close. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  const nearest = maybeNearest(name, candidates);
  return nearest === undefined ? "" : ` Did you mean "${nearest}"?`;
}
