// Random draws that depend only on a seed, a row's key and the draw's name. `rand` and `hash` differ between
// engines and thread counts; 64-bit integer arithmetic does not.
import { createHash } from "node:crypto";
import { type Fragment, sql } from "assay";

/** Primes just under 2^31, so that the product of two remainders fits a BIGINT. */
const [P, Q, R] = [2147483647, 2147483629, 2147483587];

/** Keys are whole numbers from 0 up to this. Past it the arithmetic would overflow. */
export const MAX_KEY = 4_000_000_000;

/** Each method gives a SQL expression. One name always gives the same draw, and two names are independent. */
export interface Draws {
  /** A BIGINT from `low` to `high`, both included. The range should be far smaller than 2^31. */
  integer(name: string, low: number, high: number): Fragment;
  /** A DOUBLE from 0 up to, but not including, 1. */
  uniform(name: string): Fragment;
  /** A DOUBLE from a bell curve with mean 0 and standard deviation 1, which ends at 3.46 on either side. */
  bell(name: string): Fragment;
  /** True with this probability. */
  chance(name: string, probability: number): Fragment;
  /** One of the choices, evenly or by small whole weights such as `{ card: 3, wallet: 1 }`. */
  pick(name: string, choices: readonly string[] | Record<string, number>): Fragment;
}

/** Draws for the rows that `key`, a SQL expression, tells apart. */
export function draws(seed: number, key: Fragment): Draws {
  // One linear form alone leaves a lattice. The product of two, under different moduli, does not.
  const bits = (name: string) => {
    const digest = createHash("sha256").update(`${seed}:${name}`).digest();
    const constant = (i: number) => whole(2 ** 29 + (digest.readUInt32BE(4 * i) % 2 ** 30));
    const linear = (i: number, prime: number) =>
      sql.fragment`((CAST(${key} AS BIGINT) * ${constant(i)} + ${constant(i + 1)}) % ${whole(prime)})`;
    return sql.fragment`(${linear(0, P)} * ${linear(2, Q)} % ${whole(R)})`;
  };
  const integer = (name: string, low: number, high: number) =>
    sql.fragment`(${bits(name)} % ${whole(high - low + 1)} + ${whole(low)})`;

  return {
    integer,
    uniform: (name) => sql.fragment`(${bits(name)} / ${whole(R)})`,
    // A sum of four, because the logarithm and cosine of an exact normal draw differ between engines.
    bell: (name) => {
      const parts = [1, 2, 3, 4].map((part) => bits(`${name} ${part}`));
      return sql.fragment`((${sql.join(parts, " + ")} - ${whole(2 * R)}) / ${whole(Math.round(R / Math.sqrt(3)))})`;
    },
    chance: (name, probability) => sql.fragment`(${bits(name)} < ${whole(Math.round(probability * R))})`,
    pick: (name, choices) => {
      const urn = isList(choices)
        ? choices
        : Object.entries(choices).flatMap(([choice, weight]) => Array<string>(weight).fill(choice));
      return elementOf(urn, integer(name, 0, urn.length - 1));
    },
  };
}

/** For a FROM clause: the whole numbers from 1 to `count`, in a column of this name. */
export function numbers(count: number, column: string): Fragment {
  // They are in order already, but DuckDB reads a range on one thread and a sorted result on all.
  return sql.fragment`(SELECT id AS ${sql.id(column)} FROM range(1, ${whole(count + 1)}) SORT BY id) AS numbers`;
}

/** The value at a position, counted from 0, that a SQL expression gives. */
export function elementOf(values: readonly (string | number)[], position: Fragment): Fragment {
  const items = values.map((value) => sql.fragment`${value}`);
  return sql.fragment`element_at(array(${sql.join(items, ", ")}), CAST(${position} + 1 AS INT))`;
}

/** A key for rows that are told apart by text. It costs an MD5 a row, so select it once, as a column. */
export function keyOfText(text: Fragment): Fragment {
  return sql.fragment`CAST(translate(substr(md5(${text}), 1, 9), 'abcdef', '012345') AS BIGINT)`;
}

/** True for about this share of texts, and always for the same ones. It is cheaper than a draw on `keyOfText`. */
export function isInSample(seed: number, text: Fragment, share: number): Fragment {
  const bound = Math.floor(share * 16 ** 8)
    .toString(16)
    .padStart(8, "0");
  return share >= 1 ? sql.fragment`true` : sql.fragment`(md5(concat(${`${seed}:`}, ${text})) < ${bound})`;
}

/** A whole number as an id such as `device_000123`. `lpad` alone would cut a longer number short. */
export function paddedId(prefix: string, number: Fragment, digits: number): Fragment {
  const text = sql.fragment`CAST(${number} AS STRING)`;
  return sql.fragment`concat(${prefix}, CASE WHEN ${number} < ${whole(10 ** digits)} THEN lpad(${text}, ${whole(digits)}, '0') ELSE ${text} END)`;
}

function whole(number: number): Fragment {
  if (!Number.isSafeInteger(number)) throw new RangeError(`A draw needs a whole number, not ${number}.`);
  return sql.raw(number < 0 ? `(${number})` : String(number));
}

function isList(choices: readonly string[] | Record<string, number>): choices is readonly string[] {
  return Array.isArray(choices);
}
