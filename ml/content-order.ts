import type { Examples, InputColumn } from "./examples.js";
import { mix, sequence } from "./random.js";

/**
 * The rows, ordered by a 64-bit hash of what they hold. An engine returns rows in whatever order suits it, so a
 * seeded shuffle gives the same result everywhere only if it starts from this order.
 */
export function orderByContent({ rows, columns, labels }: Examples): Uint32Array {
  const high = Int32Array.from(labels);
  const low = new Int32Array(rows);
  for (const column of columns) addToHashes(toWords(column), high, low);

  // A radix sort on the high word leaves only a few ties for the low word to settle.
  const order = sortByDigit(sortByDigit(sequence(rows), high, 0), high, 16);
  for (let start = 0, end = 1; start < rows; start = end++) {
    while (end < rows && high[order[end]!] === high[order[start]!]) end++;
    if (end - start > 1) order.subarray(start, end).sort((a, b) => low[a]! - low[b]!);
  }
  return order;
}

function toWords({ kind, values }: InputColumn): Int32Array {
  return kind === "number"
    ? new Int32Array(values.buffer, values.byteOffset, values.length)
    : new Int32Array(values);
}

function addToHashes(words: Int32Array, high: Int32Array, low: Int32Array): void {
  for (let row = 0; row < words.length; row++) {
    const word = words[row]!;
    // NaN has many spellings, and engines differ in the one that they use.
    const plain = (word & 0x7fffffff) > 0x7f800000 ? -1 : word;
    high[row] = mix((high[row]! ^ plain) + 0x632be5ab);
    low[row] = Math.imul(low[row]!, 0x01000193) + high[row]!;
  }
}

function sortByDigit(order: Uint32Array, keys: Int32Array, shift: number): Uint32Array {
  const starts = new Uint32Array(0x10001);
  for (let row = 0; row < keys.length; row++) starts[((keys[row]! >>> shift) & 0xffff) + 1]!++;
  for (let digit = 0; digit < 0x10000; digit++) starts[digit + 1]! += starts[digit]!;
  const sorted = new Uint32Array(order.length);
  for (let i = 0; i < order.length; i++) {
    const row = order[i]!;
    sorted[starts[(keys[row]! >>> shift) & 0xffff]!++] = row;
  }
  return sorted;
}
