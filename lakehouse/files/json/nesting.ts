import { maxNesting } from "../limits.js";

export function isTooDeep(line: string): boolean {
  let depth = 0;
  let inString = false;
  for (let at = 0; at < line.length; at++) {
    const character = line[at];
    if (character === '"') inString = !inString;
    else if (inString) at += Number(character === "\\");
    else if (character === "}" || character === "]") depth--;
    else if ((character === "{" || character === "[") && ++depth > maxNesting) return true;
  }
  return false;
}

/** Only a line with many opening brackets can be too deep, and a native search counts those quickly. */
export function hasTooDeepLine(block: Buffer): boolean {
  for (const bracket of [0x7b, 0x5b]) {
    let lineEnd = -1;
    let count = 0;
    for (let at = block.indexOf(bracket); at >= 0; at = block.indexOf(bracket, at + 1)) {
      if (at > lineEnd) {
        lineEnd = block.indexOf(0x0a, at);
        if (lineEnd < 0) lineEnd = block.length;
        count = 0;
      }
      if (++count <= maxNesting / 2) continue;
      if (isTooDeep(block.toString("latin1", block.lastIndexOf(0x0a, at) + 1, lineEnd))) return true;
      at = lineEnd;
    }
  }
  return false;
}
