/** One of the threads that share a job. */
export interface Lane {
  index: number;
  count: number;
}

/** The lane's part of the rows. */
export function rowsOfLane(rows: number, { index, count }: Lane): [start: number, end: number] {
  return [Math.floor((rows * index) / count), Math.floor((rows * (index + 1)) / count)];
}

const ARRIVED = 0;
const ROUND = 1;

/** Lanes finish a step at nearly the same time, and a short spin costs less than sleeping and waking. */
const SPINS = 20_000;

export function createBarrier(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT));
}

/** Waits until every lane has come here. */
export function meet(barrier: Int32Array, { count }: Lane): void {
  const round = Atomics.load(barrier, ROUND);
  if (Atomics.add(barrier, ARRIVED, 1) === count - 1) {
    Atomics.store(barrier, ARRIVED, 0);
    Atomics.add(barrier, ROUND, 1);
    Atomics.notify(barrier, ROUND);
  }
  for (let spins = 0; Atomics.load(barrier, ROUND) === round; spins++) {
    if (spins >= SPINS) Atomics.wait(barrier, ROUND, round);
  }
}
