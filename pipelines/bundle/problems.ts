import { isAbsolute, relative } from "node:path";
import { formatPlace, type Place } from "../../lakehouse/error.js";

export interface Problem {
  /** A `note` is neither wrong nor suspect, so even `--strict` lets it pass. */
  severity: "error" | "warning" | "note";
  message: string;
  place: Place;
}

/** Gathers what is wrong with a bundle, so that all of it is reported at once. */
export class Problems {
  private readonly found = new Map<string, Problem>();

  error(place: Place, message: string): void {
    this.add({ severity: "error", message, place });
  }

  warn(place: Place, message: string): void {
    this.add({ severity: "warning", message, place });
  }

  note(place: Place, message: string): void {
    this.add({ severity: "note", message, place });
  }

  /** In the order of the files. */
  list(): Problem[] {
    return [...this.found.values()].sort(
      ({ place: a }, { place: b }) =>
        Number(a.file > b.file) - Number(a.file < b.file) || (a.line ?? 0) - (b.line ?? 0),
    );
  }

  /** An anchor that is used twice has its fault only once. */
  private add(problem: Problem): void {
    this.found.set(JSON.stringify(problem), problem);
  }
}

export function isError({ severity }: Problem): boolean {
  return severity === "error";
}

/** A path as it is shortest to type from the working directory. */
export function shortPath(file: string): string {
  const short = relative(process.cwd(), file) || ".";
  return isAbsolute(file) && short.length < file.length ? short : file;
}

export function shortPlace(place: Place): string {
  return formatPlace({ ...place, file: shortPath(place.file) });
}

export function formatProblem({ severity, message, place }: Problem): string {
  return `${shortPlace(place)}: ${severity}: ${message}`;
}
