// Decides whether the words of a name are those of a listed one.
import { isOneTypoApart } from "./words.ts";

/** One reading of a listed name. */
export interface Listed {
  words: string[];
  /** The first given name, or an organisation's first word. */
  head: string;
  /** The surnames, or the last word. */
  tail: string[];
  isPerson: boolean;
}

export interface Likeness {
  /** 1 for the same words, and less for each difference. */
  score: number;
  reason: string;
}

/** Below this many letters, one typo turns too many names into each other. */
const MIN_LETTERS_FOR_TYPO = 7;

export function maybeLikeness(
  words: string[],
  listed: Listed,
  isCommon: (word: string) => boolean,
): Likeness | undefined {
  const missing = [...listed.words];
  const extra = words.filter((word) => !remove(missing, word));
  const typo = maybeTypo(extra, missing);
  if (typo) {
    remove(extra, typo.typed);
    remove(missing, typo.meant);
  }
  const shared = [...listed.words];
  for (const word of missing) remove(shared, word);
  if (typo && shared.join("").length < MIN_LETTERS_FOR_TYPO) return undefined;
  const spelling = typo ? [`"${typo.typed}" is one typo from "${typo.meant}"`] : [];
  const penalty = typo ? 8 : 0;
  if (extra.length + missing.length === 0)
    return { score: (100 - penalty) / 100, reason: spelling[0] ?? "the same words" };

  // Two words with a typo, and one more that differs, describe too many innocent people.
  if (shared.filter((word) => word.length > 1).length < (typo ? 3 : 2)) return undefined;
  if (extra.length > 0 && missing.length > 0) return undefined;
  if (!listed.isPerson && shared.length < 3 && shared.every(isCommon)) return undefined;
  if (extra.length > 0) {
    const [added = ""] = extra;
    const isMiddle = extra.length === 1 && listed.isPerson && added !== words[0] && added !== words.at(-1);
    return isMiddle
      ? { score: (90 - penalty) / 100, reason: [`adds "${added}"`, ...spelling].join("; ") }
      : undefined;
  }
  const hasEnds = shared.includes(listed.head) && listed.tail.some((word) => shared.includes(word));
  const lacksOne = missing.length === 1 && (hasEnds || shared.length >= 3);
  if (!lacksOne && !(hasEnds && listed.isPerson)) return undefined;
  const reason = [`lacks "${missing.join(" ")}"`, ...spelling].join("; ");
  return { score: (95 - 5 * Math.min(missing.length, 4) - penalty) / 100, reason };
}

function maybeTypo(extra: string[], missing: string[]): { typed: string; meant: string } | undefined {
  for (const typed of extra) {
    const meant = missing.find((word) => isOneTypoApart(typed, word));
    if (meant !== undefined) return { typed, meant };
  }
  return undefined;
}

function remove(words: string[], word: string): boolean {
  const at = words.indexOf(word);
  if (at >= 0) words.splice(at, 1);
  return at >= 0;
}
