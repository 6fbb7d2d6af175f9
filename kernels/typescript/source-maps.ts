import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import type { Place } from "../../lakehouse/error.js";

/** Code that the kernel compiled from the user's source. */
export interface Script {
  file: string;
  /** The line of `file` on which `source` starts. */
  line: number;
  source: string;
  /** Applied in order, they lead from the code that ran back to `source`. */
  maps: () => string[];
}

export interface Frame {
  name?: string;
  place: Required<Place>;
  /** The line of source at `place`. */
  text?: string;
}

const framePattern = /^\s+at (?:async )?(?:(.*?) \()?(\S+):(\d+):(\d+)\)?$/;

/** Leads from positions in running code back to the user's files. */
export class SourceMaps {
  private readonly scripts = new Map<string, Script>();

  add(url: string, script: Script): void {
    this.scripts.set(url, script);
  }

  clear(): void {
    this.scripts.clear();
  }

  /** The frames of a stack trace that are in the user's own code. */
  findFrames(stack: string): Frame[] {
    return stack.split("\n").flatMap((row) => {
      const [, name, url = "", line, column] = framePattern.exec(row) ?? [];
      const script = this.scripts.get(url);
      const frame = script && maybeFrame(script, Number(line), Number(column) - 1);
      if (!frame) return [];
      return [
        {
          ...frame,
          name: name && !/^eval$|<anonymous>/.test(name) ? name.replace("__assay_", "") : undefined,
        },
      ];
    });
  }
}

/** `column` counts from 0, as in source maps. */
export function maybeFrame(script: Script, line: number, column: number): Frame | undefined {
  let position = { line, column };
  for (const map of script.maps()) {
    const traced = new TraceMap(map);
    const found = [1, -1]
      .map((bias) => originalPositionFor(traced, { ...position, bias: bias as 1 | -1 }))
      .find((candidate) => candidate.line !== null);
    if (!found) return undefined;
    position = { line: found.line, column: found.column };
  }
  return {
    place: { file: script.file, line: script.line + position.line - 1, column: position.column + 1 },
    text: script.source.split("\n")[position.line - 1],
  };
}
