import assert from "node:assert/strict";
import { countPositives, takeRows } from "../../ml/examples.js";
import { Random, sequence } from "../../ml/random.js";
import { splitExamples } from "../../ml/split.js";
import { examplesOf, numbers, simulate } from "./simulate.js";

/** Rows that carry their own number, every `nth` of them positive. */
const numbered = (rows, nth) =>
  examplesOf(
    Array.from(sequence(rows), (i) => +(i % nth === 0)),
    numbers("n", sequence(rows)),
  );
const numbersIn = (part) => [...part.columns[0].values].sort((a, b) => a - b);

describe("splitting examples", () => {
  it("puts each row in one part, with its own label, and gives each part its share of each class", () => {
    const parts = Object.values(splitExamples(numbered(1000, 20)));
    assert.deepEqual(
      parts.map(({ rows, labels }) => [rows, countPositives(labels)]),
      [
        [600, 30],
        [200, 10],
        [200, 10],
      ],
    );
    assert.deepEqual(
      parts.flatMap(numbersIn).sort((a, b) => a - b),
      [...sequence(1000)],
    );
    for (const { columns, labels } of parts)
      assert.deepEqual(
        labels,
        Uint8Array.from(columns[0].values, (n) => +(n % 20 === 0)),
      );
  });

  it("depends on the seed, and not on the order in which the rows came", () => {
    const examples = simulate(100_000); // Enough for rows to share the first word of their hashes.
    const reordered = takeRows(examples, new Random(5).shuffle(sequence(examples.rows)));
    assert.deepEqual(splitExamples(reordered, { seed: 1 }), splitExamples(examples, { seed: 1 }));
    assert.notDeepEqual(
      splitExamples(examples, { seed: 2 }).test.labels,
      splitExamples(examples, { seed: 1 }).test.labels,
    );
  });

  it("by time, tests on the latest rows and never parts an instant", () => {
    const times = Float64Array.from(sequence(100), (i) => Math.floor(i / 7));
    const ranges = Object.values(splitExamples(numbered(100, 3), { times }))
      .map(numbersIn)
      .map((all) => [all[0], all.at(-1)]);
    assert.deepEqual(ranges, [
      [0, 62],
      [63, 83],
      [84, 99],
    ]);
  });

  const refusals = {
    "no rows": [numbered(0, 2), {}, /no rows to learn from/],
    "a few rows": [numbered(8, 2), {}, /Too few rows.*there are 8, and it takes 20/],
    "one class": [numbered(50, 1), {}, /All 50 rows are of one class: none is negative/],
    "a few positives": [numbered(300, 100), {}, /Too few positive rows.*3 in 300/],
    "shares that leave nothing": [
      numbered(100, 2),
      { validation: 0.5, test: 0.5 },
      /leave rows for training/,
    ],
    "a missing time": [
      numbered(20, 2),
      { times: new Float64Array(20).fill(NaN, 3, 4) },
      /a time in every row/,
    ],
    "a single instant": [numbered(20, 2), { times: new Float64Array(20) }, /validation split has no rows/],
    "a period of one class": [
      numbered(100, 10),
      { times: Float64Array.from(sequence(100), (i) => (i % 10 === 0 ? 0 : i)) },
      /validation split has no positive row among its 20\. Split at random/,
    ],
  };
  for (const [what, [examples, options, message]] of Object.entries(refusals)) {
    it(`says what is wrong with ${what}`, () =>
      assert.throws(() => splitExamples(examples, options), message));
  }
});
