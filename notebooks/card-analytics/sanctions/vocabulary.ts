import { isOneTypoApart } from "./words.ts";

/**
 * Finds the known words that are one typo from a word, without looking at the others. Two such words always
 * become equal when at most one letter is deleted from each (Mor and Fraenkel, 1982).
 */
export class Vocabulary {
  private readonly byDeletion = new Map<string, string[]>();

  constructor(words: Iterable<string>) {
    for (const word of new Set(words))
      for (const key of deletionsOf(word)) append(this.byDeletion, key, word);
  }

  near(word: string): string[] {
    const found = new Set<string>();
    for (const key of deletionsOf(word))
      for (const known of this.byDeletion.get(key) ?? []) if (isOneTypoApart(word, known)) found.add(known);
    return [...found];
  }
}

const MAX_LETTERS = 60;

function deletionsOf(word: string): string[] {
  if (word.length > MAX_LETTERS) return [];
  return [word, ...Array.from(word, (_, at) => word.slice(0, at) + word.slice(at + 1))];
}

export function append<T>(map: Map<string, T[]>, key: string, item: T): void {
  const items = map.get(key);
  if (!items) map.set(key, [item]);
  else if (items.at(-1) !== item) items.push(item);
}
