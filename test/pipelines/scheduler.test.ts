import assert from "node:assert/strict";
import { setImmediate as nextTurn } from "node:timers/promises";
import fc from "fast-check";
import { RUN_IFS, TASK_DEFAULTS } from "../../pipelines/bundle/model.js";
import { countLanes } from "../../pipelines/plan/order.js";
import { toPlan } from "../../pipelines/plan/plan.js";
import { selectTasks } from "../../pipelines/plan/select.js";
import { holds } from "../../pipelines/run/condition.js";
import { maybeRefusal, toResult } from "../../pipelines/run/run-if.js";
import { schedule } from "../../pipelines/run/scheduler.js";
import { divideMachine, parseMemory, undivided } from "../../pipelines/run/share.js";
import { Slots } from "../../pipelines/run/slots.js";

const task = (key, after = [], more = {}) => ({
  ...TASK_DEFAULTS,
  key,
  dependsOn: after.map((parent) => ({ key: parent })),
  action: { kind: "notebook" },
  ...more,
});

describe("run_if", () => {
  // A mix is the kinds of state among the dependencies: Succeeded, Failed, eXcluded.
  const MIXES = ["S", "F", "X", "SF", "SX", "FX", "SFX"];
  const EXPECTED = {
    ALL_SUCCESS: [
      "run",
      "UPSTREAM_FAILED",
      "EXCLUDED",
      "UPSTREAM_FAILED",
      "run",
      "UPSTREAM_FAILED",
      "UPSTREAM_FAILED",
    ],
    AT_LEAST_ONE_SUCCESS: ["run", "UPSTREAM_FAILED", "EXCLUDED", "run", "run", "run", "run"],
    NONE_FAILED: [
      "run",
      "UPSTREAM_FAILED",
      "EXCLUDED",
      "UPSTREAM_FAILED",
      "run",
      "UPSTREAM_FAILED",
      "UPSTREAM_FAILED",
    ],
    ALL_DONE: ["run", "run", "EXCLUDED", "run", "run", "run", "run"],
    AT_LEAST_ONE_FAILED: ["EXCLUDED", "run", "EXCLUDED", "run", "EXCLUDED", "run", "run"],
    ALL_FAILED: ["EXCLUDED", "run", "EXCLUDED", "EXCLUDED", "EXCLUDED", "EXCLUDED", "EXCLUDED"],
  };
  const KINDS = {
    SUCCESS: "S",
    FAILED: "F",
    TIMEDOUT: "F",
    CANCELED: "F",
    UPSTREAM_FAILED: "F",
    EXCLUDED: "X",
  };
  const lists = (length) =>
    length === 0
      ? [[]]
      : lists(length - 1).flatMap((rest) => Object.keys(KINDS).map((state) => [state, ...rest]));

  for (const runIf of RUN_IFS) {
    it(`${runIf} holds for every mix of up to three upstream states`, () => {
      for (const states of [1, 2, 3].flatMap(lists)) {
        const ended = new Map(states.map((state, i) => [`t${i}`, { state }]));
        const mix = [..."SFX"].filter((kind) => states.some((state) => KINDS[state] === kind)).join("");
        assert.equal(
          maybeRefusal(task("x", [...ended.keys()], { runIf }), ended)?.state ?? "run",
          EXPECTED[runIf][MIXES.indexOf(mix)],
          states.join(),
        );
      }
    });
  }

  it("excludes the untaken branch, unless run_if lets another dependency carry it", () => {
    const ended = new Map([
      ["if", { state: "SUCCESS", outcome: "false" }],
      ["other", { state: "SUCCESS" }],
    ]);
    const decide = (runIf, ...dependsOn) => maybeRefusal({ dependsOn, runIf }, ended)?.state ?? "run";
    const [yes, no, other] = [
      { key: "if", outcome: "true" },
      { key: "if", outcome: "false" },
      { key: "other" },
    ];
    assert.deepEqual(
      [
        decide("ALL_SUCCESS", no),
        decide("ALL_DONE", yes),
        decide("ALL_SUCCESS", yes, other),
        decide("AT_LEAST_ONE_SUCCESS", yes, other),
      ],
      ["run", "EXCLUDED", "EXCLUDED", "run"],
    );
  });

  it("lets the leaves decide the result", () => {
    const resultOf = (a, b) =>
      toResult(
        [task("a"), task("b", ["a"])],
        new Map([
          ["a", { state: a }],
          ["b", { state: b }],
        ]),
      );
    assert.deepEqual(
      [resultOf("SUCCESS", "EXCLUDED"), resultOf("FAILED", "SUCCESS"), resultOf("FAILED", "UPSTREAM_FAILED")],
      ["SUCCESS", "SUCCESS_WITH_FAILURES", "FAILED"],
    );
  });
});

describe("conditions", () => {
  it("compare text for equality, and numbers otherwise", () => {
    assert.deepEqual(
      [
        holds("EQUAL_TO", "12.0", "12"),
        holds("NOT_EQUAL", "a", "A"),
        holds("GREATER_THAN", "10", "9"),
        holds("LESS_THAN_OR_EQUAL", "12.0", "12"),
        holds("LESS_THAN", "9007199254740992", "9007199254740993"),
      ],
      [false, true, true, true, true],
    );
    assert.throws(() => holds("LESS_THAN", "", "1"), /"" is not one/);
  });
});

describe("the scheduler", () => {
  const nodes = fc.record({
    parents: fc.uniqueArray(fc.nat(20), { maxLength: 3 }),
    runIf: fc.constantFrom(...RUN_IFS),
    state: fc.constantFrom("SUCCESS", "SUCCESS", "FAILED", "TIMEDOUT"),
    turns: fc.nat(3),
    skipped: fc.integer({ min: 0, max: 4 }).map((n) => n === 0),
  });

  it("never starts a task early, twice or past its limit, and always ends", async () => {
    const property = fc.asyncProperty(
      fc.array(nodes, { minLength: 1, maxLength: 20, size: "max" }),
      fc.integer({ min: 1, max: 4 }),
      fc.nat(40),
      async (graph, size, cancelAt) => {
        const parentsOf = (i) => (i === 0 ? [] : graph[i].parents.map((n) => n % i));
        const ancestorsOf = (i) => parentsOf(i).flatMap((parent) => [parent, ...ancestorsOf(parent)]);
        const tasks = graph.map(({ runIf }, i) => task(String(i), parentsOf(i).map(String), { runIf }));
        const skips = new Map(
          tasks.filter((_, i) => graph[i].skipped).map(({ key }) => [key, { reason: "not selected" }]),
        );
        const [controller, slots, started, ended] = [new AbortController(), new Slots(size), [], []];
        let running = 0;

        async function work(i) {
          assert.ok(
            ancestorsOf(i).every((ancestor) => ended.includes(ancestor)),
            `${i} started early`,
          );
          assert.ok(++running <= Math.min(size, countLanes(tasks)));
          if (started.push(i) === cancelAt) controller.abort(new Error("canceled"));
          for (let turn = 0; turn < graph[i].turns; turn++) await nextTurn();
          running--;
          return { state: graph[i].state };
        }
        await schedule(toPlan({ tasks }, skips), {
          signal: controller.signal,
          execute: ({ key }) =>
            slots
              .run(controller.signal, () => work(Number(key)))
              .catch((error) =>
                error === controller.signal.reason ? { state: "CANCELED" } : Promise.reject(error),
              ),
          onEnded: (key) => ended.push(Number(key)),
        });
        assert.deepEqual(
          ended.toSorted((a, b) => a - b),
          [...graph.keys()],
        );
        assert.equal(new Set(started).size, started.length);
        assert.ok(started.every((i) => !graph[i].skipped));
      },
    );
    await fc.assert(property, { seed: 4, numRuns: 400 });
  });

  it("selects a task alone, with what it needs, or with what follows it", () => {
    const job = { key: "j", tasks: [task("a"), task("b", ["a"]), task("c", ["b"]), task("d", ["a"])] };
    const select = (...selectors) => [...selectTasks(job, selectors)].sort().join("");
    assert.deepEqual(
      [select("b"), select("+b"), select("b+"), select("+b+"), select("c", "d")],
      ["b", "ab", "bc", "abc", "cd"],
    );
    assert.throws(() => select("bb+"), /no task "bb". Did you mean "b"/);
  });
});

describe("sharing the machine", () => {
  const GIB = 2 ** 30;
  const machine = { cores: 16, memoryBytes: 40 * GIB };
  const wide = [task("a"), task("b"), task("c")];

  it("gives a chain all the memory, and divides it among tasks that can run side by side", () => {
    assert.deepEqual(divideMachine([task("a"), task("b", ["a"])], {}, machine), {
      slots: 1,
      memoryBytes: 24 * GIB,
      threads: 16,
    });
    assert.deepEqual(divideMachine(wide, {}, machine), { slots: 3, memoryBytes: 8 * GIB, threads: 16 });
  });

  it("gives it all to a task that no other can run beside, and to no task that has company", async () => {
    const tasks = [task("a"), task("b", ["a"]), task("c", ["a"]), task("d", ["b", "c"])];
    const alone = [];
    await schedule(toPlan({ key: "job", tasks }), {
      signal: new AbortController().signal,
      onEnded: () => undefined,
      async execute({ key }, _, isAlone) {
        if (isAlone) alone.push(key);
        await nextTurn();
        return { state: "SUCCESS" };
      },
    });
    assert.deepEqual(alone, ["a", "d"]);
    const share = divideMachine(tasks, { memoryBytes: 2 * GIB }, machine);
    assert.deepEqual(undivided(share, machine), { slots: 1, memoryBytes: 2 * GIB, threads: 8 });
  });

  it("runs fewer tasks and threads under a small limit", () => {
    assert.deepEqual(divideMachine(wide, { memoryBytes: parseMemory("2GiB") }, machine), {
      slots: 2,
      memoryBytes: GIB,
      threads: 4,
    });
    assert.throws(() => parseMemory("2"), /not a size/);
  });
});
