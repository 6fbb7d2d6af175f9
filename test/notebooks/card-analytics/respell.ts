// Ways in which a listed name reaches a bank spelled differently. None uses the code that it tests.

/** A seeded source of whole numbers below a bound (Park and Miller, 1988). */
export function chooser(seed) {
  return (bound) => (seed = (seed * 48271) % 2147483647) % bound;
}

/** "SURNAME, Given" as a person would write it. */
function spoken({ name, kind }) {
  const [surname, ...given] = name.split(", ");
  return kind === "person" && given.length > 0 ? `${given.join(" ")} ${surname}` : name;
}

const accents = { a: "á", e: "è", i: "ï", o: "ö", u: "ú", c: "ç", n: "ñ" };

/** Each gives a new spelling, or nothing where it does not apply. */
export const respellings = {
  reordered(name, _kind, choose) {
    const words = name.split(" ");
    const cut = 1 + choose(Math.max(1, words.length - 1));
    return words.length > 1 ? [...words.slice(cut), ...words.slice(0, cut)].join(" ") : undefined;
  },
  "accents changed"(name) {
    const bare = name.normalize("NFD").replace(/\p{M}/gu, "");
    return bare === name ? name.toLowerCase().replace(/[aeioucn]/g, (letter) => accents[letter]) : bare;
  },
  "a middle name dropped"(name, kind, choose) {
    const words = name.split(" ");
    return kind === "person" && words.length > 2
      ? words.toSpliced(1 + choose(words.length - 2), 1).join(" ")
      : undefined;
  },
  "one typo"(name, _kind, choose) {
    const places = [...name.matchAll(/[a-z](?=[a-z])/gi)].map(({ index }) => index);
    if (places.length === 0) return undefined;
    const at = places[choose(places.length)];
    const [before, here, next, after] = [name.slice(0, at), name[at], name[at + 1], name.slice(at + 2)];
    const letter = "abcdefghijklmnopqrstuvwxyz".replace(here.toLowerCase(), "")[choose(25)];
    return before + [letter + next, next, here + letter + next, next + here][choose(4)] + after;
  },
};

/** How many respelled names lead back to their own party. */
export function findRespelled(list, entries, respell) {
  const choose = chooser(7);
  const results = entries.flatMap((entry) => {
    const name = respell(spoken(entry), entry.kind, choose);
    return name === undefined ? [] : [list.screen(name).some(({ id }) => id === entry.id)];
  });
  return { found: results.filter(Boolean).length, tried: results.length };
}
