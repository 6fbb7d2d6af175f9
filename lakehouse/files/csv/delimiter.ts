import { countFilled, CsvParser } from "./parse.js";

/** Excel reads a first line such as `sep=;` as the name of the delimiter. */
export function maybeStatedDelimiter(line: string): string | undefined {
  return /^"?sep=(.)"?[,;\t]*$/i.exec(line)?.[1];
}

/** The delimiter that splits the most of these lines into the same number of fields. */
export function sniffDelimiter(lines: string[], usual: string): string {
  // On a tie the comma loses, since it also turns up inside numbers and names.
  const scores = ["\t", ";", "|", ","].map((delimiter) => {
    const rows = new CsvParser(delimiter).push(lines, { last: true }).filter((row) => countFilled(row) > 0);
    const widths = rows.map((row) => row.fields.length);
    const width = commonest(widths.filter((count) => count > 1));
    const agreeing = widths.filter((count) => count === width).length;
    const splitsFirstLine = widths[0] === width;
    if (!splitsFirstLine && agreeing * 3 <= rows.length) return { delimiter, score: 0 };
    return { delimiter, score: agreeing + (splitsFirstLine ? 1.5 : 0) };
  });
  const [best] = scores.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score);
  return best?.delimiter ?? usual;
}

/** The most frequent of these numbers, the earliest on a tie, and 0 if there are none. */
export function commonest(numbers: number[]): number {
  const counts = new Map<number, number>();
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0] ?? 0;
}
