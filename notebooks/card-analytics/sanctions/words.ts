// Reduces a name to the words that identify it.
import anyAscii from "any-ascii";

/** Legal forms and linking words, which say nothing of who a party is. */
const fillers = new Set(
  `ab ag and bv cia co company corp corporation cv de fzc fzco fze gmbh inc incorporated jsc kg limited llc llp lp
   ltd ltda mr mrs ms nv oao of ojsc ooo oy pao pjsc plc pte pty pvt sa sal sarl sas spa srl the zao`.split(
    /\s+/,
  ),
);

const MAX_WORDS = 40;

/** Lower-case ASCII words. `S.A.` and `O'Brien` are one word each, and `hyphen` stands for a hyphen. */
export function toWords(name: string, hyphen: " " | "" = " "): string[] {
  const plain = (/^[ -~]*$/.test(name) ? name : anyAscii(name.normalize("NFC"))).toLowerCase();
  const text = plain
    .replace(/['`]/g, "")
    .replace(/(?<![a-z\d])([a-z])\.(?=[a-z](?![a-z\d]))/g, "$1")
    .replaceAll("-", hyphen);
  return (text.match(/[a-z\d]+/g) ?? []).slice(0, MAX_WORDS);
}

export function withoutFillers(words: string[]): string[] {
  const telling = words.filter((word) => !fillers.has(word));
  return telling.length > 0 ? telling : words;
}

/**
 * The ways to read a name: with hyphens as spaces and as nothing, and with fillers and without. The fillers are
 * kept in one reading because a typo may fall in one of them.
 */
export function readingsOf(name: string): string[][] {
  const spelled = name.includes("-") ? [toWords(name), toWords(name, "")] : [toWords(name)];
  const readings = [...spelled.map(withoutFillers), ...spelled].filter((words) => words.length > 0);
  return [...new Map(readings.map((words) => [words.join(" "), words])).values()];
}

/** Whether one letter was added, dropped, changed, or swapped with its neighbour. Digits have no typos. */
export function isOneTypoApart(a: string, b: string): boolean {
  if (a === b || Math.abs(a.length - b.length) > 1 || /^\d+$/.test(a + b)) return false;
  let at = 0;
  while (a[at] === b[at]) at++;
  if (a.length !== b.length)
    return a.slice(at + Number(a.length > b.length)) === b.slice(at + Number(b.length > a.length));
  const isSwap = a[at] === b[at + 1] && a[at + 1] === b[at] && a.slice(at + 2) === b.slice(at + 2);
  return isSwap || a.slice(at + 1) === b.slice(at + 1);
}
