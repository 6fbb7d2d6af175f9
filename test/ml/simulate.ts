import { NO_LEVEL } from "../../ml/examples.js";
import { Random } from "../../ml/random.js";

const SHOPS = ["bakery", "casino", "garage", "jeweller", "market", "travel"];

export const numbers = (name, values) => ({ kind: "number", name, values: Float32Array.from(values) });

export function categories(name, values) {
  const levels = [...new Set(values.filter((value) => value !== null))].sort();
  const codes = new Map(levels.map((level, i) => [level, i]));
  return {
    kind: "category",
    name,
    levels,
    values: Uint16Array.from(values, (value) => codes.get(value) ?? NO_LEVEL),
  };
}

export const examplesOf = (labels, ...columns) => ({
  rows: labels.length,
  labels: Uint8Array.from(labels),
  columns,
});

/**
 * Simulated payments whose true chance of fraud is known. It rises with `amount`, in two of the shops, where `age`
 * is missing and, if `bend` is set, where `hour` is at either end. `noise` has no part in it.
 */
export function simulate(rows, { seed = 1, bend = 0 } = {}) {
  const random = new Random(seed);
  const normal = () => Math.sqrt(-2 * Math.log(1 - random.next())) * Math.cos(2 * Math.PI * random.next());
  const records = Array.from({ length: rows }, () => ({
    amount: Math.fround(100 + 30 * normal()),
    shop: SHOPS[random.below(SHOPS.length)],
    age: random.next() < 0.1 ? null : 18 + random.below(60),
    hour: random.below(24),
    noise: Math.fround(normal()),
  }));
  const chances = Float64Array.from(records, ({ amount, shop, age, hour }) => {
    const risky = shop === "casino" || shop === "travel";
    const logOdds =
      -3 + (amount - 100) / 20 + 2 * +risky + 2 * +(age === null) + bend * +(hour < 3 || hour > 20);
    return 1 / (1 + Math.exp(-logOdds));
  });
  const labels = chances.map((chance) => +(random.next() < chance));
  const column = (name) =>
    numbers(
      name,
      records.map((record) => record[name] ?? NaN),
    );
  const shops = categories(
    "shop",
    records.map(({ shop }) => shop),
  );
  return {
    ...examplesOf(labels, column("amount"), shops, column("age"), column("hour"), column("noise")),
    records,
    chances,
  };
}
