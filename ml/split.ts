import { AssayError } from "../lakehouse/error.js";
import { orderByContent } from "./content-order.js";
import { countPositives, type Examples, takeRows } from "./examples.js";
import { Random } from "./random.js";

export const SPLIT_NAMES = ["train", "validation", "test"] as const;

export type SplitName = (typeof SPLIT_NAMES)[number];

/** The rows of each part are shuffled, so any run of them is a fair sample. */
export type Splits = Record<SplitName, Examples>;

export interface SplitOptions {
  /** The share of the rows that chooses settings and thresholds. The default is 0.2. */
  validation?: number;
  /** The share that is held back until the end. The default is 0.2. */
  test?: number;
  seed?: number;
  /** When each row happened. With these the latest rows are the test, and without them the split is stratified. */
  times?: Float64Array;
}

/** With fewer, one of the three parts would have no row of that class, or training would have just one. */
const MIN_CLASS_ROWS = 5;
const MIN_ROWS = 20;

export function splitExamples(examples: Examples, options: SplitOptions = {}): Splits {
  const { validation = 0.2, test = 0.2, seed = 0, times } = options;
  if (!(validation > 0 && test > 0 && validation + test < 1)) {
    throw new AssayError(
      `The validation and test shares must be above 0 and leave rows for training, not ${validation} and ${test}.`,
    );
  }
  checkLearnable(examples.rows, countPositives(examples.labels));
  const order = new Random(seed).shuffle(orderByContent(examples));
  const ends: Ends = [1 - validation - test, 1 - test];
  const parts = times ? assignByTime(order, times, ends) : assignByClass(order, examples.labels, ends);

  const take = (name: SplitName) => {
    const taken = takeRows(examples, selectPart(order, parts, SPLIT_NAMES.indexOf(name)));
    checkBothClasses(
      taken.labels,
      name,
      times ? "Split at random, or give a longer period." : "Give it a larger share.",
    );
    return taken;
  };
  return { train: take("train"), validation: take("validation"), test: take("test") };
}

export function mapSplits<T>(
  { train, validation, test }: Splits,
  convert: (part: Examples) => T,
): Record<SplitName, T> {
  return { train: convert(train), validation: convert(validation), test: convert(test) };
}

/** Refuses labels that no model could be trained and judged on. */
export function checkLearnable(rows: number, positives: number): void {
  if (rows === 0) throw new AssayError("There are no rows to learn from.");
  if (rows < MIN_ROWS) {
    throw new AssayError(
      `Too few rows to train and test a model: there are ${rows}, and it takes ${MIN_ROWS}.`,
    );
  }
  const [rare, count] = positives * 2 <= rows ? ["positive", positives] : ["negative", rows - positives];
  if (count === 0) {
    throw new AssayError(
      `All ${rows} rows are of one class: none is ${rare}. A model needs examples of both.`,
    );
  }
  if (count < MIN_CLASS_ROWS) {
    throw new AssayError(
      `Too few ${rare} rows to train and test a model: there are ${count} in ${rows}, and it takes ${MIN_CLASS_ROWS}.`,
    );
  }
}

/** Where training ends and where validation ends, as shares of the rows. */
type Ends = [number, number];

function assignByClass(order: Uint32Array, labels: Uint8Array, [first, second]: Ends): Uint8Array {
  const positives = countPositives(labels);
  const classes = [labels.length - positives, positives].map((rows) => ({
    seen: 0,
    train: Math.round(rows * first),
    validation: Math.round(rows * second),
  }));
  const parts = new Uint8Array(order.length);
  for (let i = 0; i < order.length; i++) {
    const ofClass = classes[labels[order[i]!]!]!;
    const rank = ofClass.seen++;
    parts[i] = Number(rank >= ofClass.train) + Number(rank >= ofClass.validation);
  }
  return parts;
}

/** Rows of the same instant stay together, so every later part is strictly later. */
function assignByTime(order: Uint32Array, times: Float64Array, ends: Ends): Uint8Array {
  const sorted = times.toSorted();
  if (Number.isNaN(sorted.at(-1)))
    throw new AssayError("A split by time needs a time in every row, and some have none.");
  const [first = 0, second = 0] = ends.map(
    (share) => sorted[Math.max(0, Math.round(sorted.length * share) - 1)],
  );
  const parts = new Uint8Array(order.length);
  for (let i = 0; i < order.length; i++) {
    const time = times[order[i]!]!;
    parts[i] = Number(time > first) + Number(time > second);
  }
  return parts;
}

function selectPart(order: Uint32Array, parts: Uint8Array, part: number): Uint32Array {
  const rows = new Uint32Array(order.length);
  let count = 0;
  for (let i = 0; i < order.length; i++) if (parts[i] === part) rows[count++] = order[i]!;
  return rows.subarray(0, count);
}

function checkBothClasses(labels: Uint8Array, name: SplitName, advice: string): void {
  const positives = countPositives(labels);
  if (positives > 0 && positives < labels.length) return;
  const lacking =
    labels.length === 0
      ? "rows"
      : `${positives === 0 ? "positive" : "negative"} row among its ${labels.length}`;
  throw new AssayError(`The ${name} split has no ${lacking}. ${advice}`);
}
