import { InvalidArgumentError } from "commander";
import { AssayError } from "../../lakehouse/error.js";
import { didYouMean } from "../../lakehouse/suggest.js";

/** The command was typed wrongly, which is exit code 2. */
export class UsageError extends AssayError {}

export interface GlobalOptions {
  target?: string;
  var?: Record<string, string>;
  output?: string;
  warehouse?: string;
  engine?: string;
  memory?: string;
}

/** The format that `-o` chose. The first is the default, and also answers to `text`. */
export function outputOf<const Format extends string>(
  { output }: GlobalOptions,
  formats: readonly [Format, ...Format[]],
): Format {
  const chosen =
    output === undefined || output === "text" ? formats[0] : formats.find((format) => format === output);
  if (chosen) return chosen;
  throw new UsageError(
    `This command has no output format "${output ?? ""}".${didYouMean(output ?? "", formats)} Its formats are: ${formats.join(", ")}.`,
  );
}

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, null, 2));
}

/** Reads `k=v,k=v`. A comma that no `name=` follows is part of the value, and so is one in quotes or brackets. */
export function collectPairs(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const pairs = splitPairs(text).map((pair) => {
    const [, name, value = ""] = /^\s*([^=\s]+)\s*=(.*)$/s.exec(unquote(pair)) ?? [];
    if (name === undefined) throw new InvalidArgumentError("Write it as name=value.");
    return [name, value.includes(",") ? unquote(value) : value] as const;
  });
  return { ...earlier, ...Object.fromEntries(pairs) };
}

function splitPairs(text: string): string[] {
  const cuts = [...text.matchAll(/"(?:[^"]|"")*"|\{[^{}]*\}|\[[^[\]]*\]|,(?=\s*"?[\w.-]+=)/g)]
    .filter(([found]) => found === ",")
    .map(({ index }) => index);
  return [-1, ...cuts].map((cut, i) => text.slice(cut + 1, cuts[i]));
}

function unquote(text: string): string {
  return /^"(?:[^"]|"")*"$/.test(text) ? text.slice(1, -1).replaceAll('""', '"') : text;
}

export function collectList(text: string, earlier: string[] = []): string[] {
  const items = text
    .split(",")
    .map((item) => item.trim())
    .filter(Boolean);
  if (items.length === 0) throw new InvalidArgumentError("Name at least one.");
  return [...earlier, ...items];
}

export function parseCount(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a whole number from 1.");
}
