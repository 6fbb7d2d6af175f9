/** Spreads each bit of a 32-bit word over all the others. The constants are those of MurmurHash3's finaliser. */
export function mix(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/** Seeded draws. Each `stream` of a seed is a sequence of its own, so work can be shared among threads. */
export class Random {
  private counter = 0;
  private readonly key: number;

  constructor(seed: number, stream = 0) {
    this.key = mix(mix(seed + 0x9e3779b9) + stream);
  }

  /** In [0, 1). */
  next(): number {
    this.counter = (this.counter + 0x9e3779b9) | 0;
    return (mix(mix(this.counter) ^ this.key) >>> 0) / 2 ** 32;
  }

  /** A whole number in [0, limit). */
  below(limit: number): number {
    return Math.floor(this.next() * limit);
  }

  /** Fisher-Yates, in place. */
  shuffle<T extends Uint32Array | unknown[]>(items: T): T {
    for (let i = items.length - 1; i > 0; i--) {
      const j = this.below(i + 1);
      const item = items[i];
      items[i] = items[j];
      items[j] = item;
    }
    return items;
  }
}

/** 0, 1, 2 and so on. */
export function sequence(length: number): Uint32Array {
  const items = new Uint32Array(length);
  for (let i = 0; i < length; i++) items[i] = i;
  return items;
}
