import assert from "node:assert/strict";
import { appendFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { parseSchedule } from "../../pipelines/watch/schedule.js";
import { Watcher } from "../../pipelines/watch/watcher.js";
import { bundle, bundleJson, startBundle, until } from "../support/cli.js";
import { makeFolder, writeFiles } from "../support/folders.js";
import { jobFiles, notebook } from "../support/notebooks.js";

describe("Quartz schedules", () => {
  function firings(expression, zone, from, count) {
    const next = parseSchedule(expression, zone);
    let time = new Date(from);
    return Array.from({ length: count }, () => (time = next(time)).toISOString().slice(0, 16));
  }

  // 1 March 2024 was a Friday.
  const cases = {
    "0 0 6 ? * 1": ["2024-03-03T06:00", "2024-03-10T06:00"],
    "0 0 6 ? * 7": ["2024-03-02T06:00", "2024-03-09T06:00"],
    "0 0 6 ? * MON-FRI": ["2024-03-01T06:00", "2024-03-04T06:00"],
    "0 0 6 ? * sat,SUN": ["2024-03-02T06:00", "2024-03-03T06:00"],
    "0 0 6 ? * 6-2": [
      "2024-03-01T06:00",
      "2024-03-02T06:00",
      "2024-03-03T06:00",
      "2024-03-04T06:00",
      "2024-03-08T06:00",
    ],
    "0 0 6 ? * 2/3": ["2024-03-04T06:00", "2024-03-07T06:00", "2024-03-11T06:00"],
    "0 5/20 * * * ?": ["2024-03-01T00:05", "2024-03-01T00:25", "2024-03-01T00:45", "2024-03-01T01:05"],
    "0 0 0 1/15 * ?": ["2024-03-16T00:00", "2024-03-31T00:00", "2024-04-01T00:00"],
    "0 0 0 L * ?": ["2024-03-31T00:00", "2024-04-30T00:00"],
    "0 0 0 LW * ?": ["2024-03-29T00:00", "2024-04-30T00:00"],
    "0 0 0 16W * ?": ["2024-03-15T00:00", "2024-04-16T00:00"],
    "0 0 0 ? * 6L": ["2024-03-29T00:00", "2024-04-26T00:00"],
    "0 0 0 ? * 2#1": ["2024-03-04T00:00", "2024-04-01T00:00"],
    "0 0 0 1 JAN ? 2030": ["2030-01-01T00:00"],
  };
  for (const [expression, expected] of Object.entries(cases)) {
    it(`reads ${expression}`, () =>
      assert.deepEqual(firings(expression, "UTC", "2024-03-01T00:00Z", expected.length), expected));
  }

  it("refuses what it cannot read", () => {
    for (const expression of [
      "",
      "0 6 * * *",
      "0 0 25 * * ?",
      "0 0 6 ? * 0",
      "0 0 6 ? * 8",
      "0 0 6 1 * 2",
      "a b c d ? f",
    ]) {
      assert.throws(() => parseSchedule(expression, "UTC"), /cannot be read/, expression);
    }
    assert.throws(() => parseSchedule("0 0 6 * * ?", "Mars/Olympus"), /not a time zone/);
  });
});

describe("the watcher", () => {
  const SECOND = 1000;

  /** A watcher on a clock that the test moves. It is made anew at each step where `restarts`. */
  function watch(trigger, { restarts = false, queues = false } = {}) {
    const warehouse = makeFolder();
    const jobs = [{ key: "job", parameters: {}, queues, triggers: [trigger] }];
    const world = { fired: [], busy: false, now: 0 };
    const create = () =>
      new Watcher({
        warehouse,
        target: "dev",
        isBusy: () => world.busy,
        log: () => undefined,
        start: () => world.fired.push(new Date(world.now).toISOString().slice(5, 16)),
      });
    let watcher = create();
    const restart = () => (watcher = create());
    const at = (time) => (restarts ? restart() : watcher).tick(jobs, (world.now = new Date(time).getTime()));
    const through = (from, to) => {
      for (let time = Date.parse(from); time <= Date.parse(to); time += 900 * SECOND) at(time);
      return world.fired;
    };
    return Object.assign(world, { at, through, restart });
  }
  const inNewYork = (cron) => ({ kind: "schedule", cron, zone: "America/New_York" });

  it("runs a time that the clocks skip as soon as they have jumped, and keeps local time after it", () => {
    assert.deepEqual(watch(inNewYork("0 30 2 * * ?")).through("2024-03-09T00:00Z", "2024-03-11T12:00Z"), [
      "03-09T07:30",
      "03-10T07:00",
      "03-11T06:30",
    ]);
  });

  it("runs a time that the clocks repeat once, even across restarts", () => {
    assert.deepEqual(
      watch(inNewYork("0 30 1 * * ?"), { restarts: true }).through("2024-11-02T00:00Z", "2024-11-04T12:00Z"),
      ["11-02T05:30", "11-03T05:30", "11-04T06:30"],
    );
  });

  it("keeps an hourly schedule hourly through both changes", () => {
    assert.deepEqual(watch(inNewYork("0 0 * * * ?")).through("2024-03-10T05:10Z", "2024-03-10T08:20Z"), [
      "03-10T06:10",
      "03-10T07:10",
      "03-10T08:10",
    ]);
    assert.deepEqual(watch(inNewYork("0 0 * * * ?")).through("2024-11-03T04:10Z", "2024-11-03T07:20Z"), [
      "11-03T05:10",
      "11-03T06:10",
      "11-03T07:10",
    ]);
  });

  it("makes one run of all the times that it missed, and keeps the period's rhythm", () => {
    const world = watch({ kind: "periodic", interval: 2, unit: "HOURS" }, { restarts: true });
    for (const time of ["00:00", "01:59", "02:00", "02:01", "09:00", "09:01", "10:00"])
      world.at(`2024-01-01T${time}Z`);
    assert.deepEqual(world.fired, ["01-01T02:00", "01-01T09:00", "01-01T10:00"]);
  });

  it("skips a time at which the job still runs, unless the job queues", () => {
    for (const queues of [false, true]) {
      const world = watch({ kind: "periodic", interval: 1, unit: "HOURS" }, { queues });
      for (const [time, busy] of [
        ["00:00", false],
        ["01:00", true],
        ["01:10", false],
      ])
        Object.assign(world, { busy }).at(`2024-01-01T${time}Z`);
      assert.deepEqual(world.fired, queues ? ["01-01T01:10"] : []);
    }
  });

  it("leaves a paused trigger alone", () => {
    assert.deepEqual(
      watch({ ...inNewYork("0 0 * * * ?"), paused: true }).through("2024-01-01T00:00Z", "2024-01-01T05:00Z"),
      [],
    );
  });

  it("waits for a file to stop growing, and takes it once", () => {
    const landing = makeFolder({ "a.csv": "1", "b.csv.part": "", ".hidden": "" });
    const world = watch({
      kind: "file_arrival",
      folder: { value: ".", base: landing },
      quietSeconds: 10,
      gapSeconds: 0,
    });
    const firedBy = (...seconds) => (
      seconds.forEach((second) => world.at(second * SECOND)),
      world.fired.length
    );
    assert.equal(firedBy(100, 109), 0);
    appendFileSync(join(landing, "a.csv"), "2");
    assert.equal(firedBy(110, 119), 0);
    assert.equal(firedBy(120, 130, 200), 1);
    world.restart();
    appendFileSync(join(landing, "b.csv.part"), "2");
    assert.equal(firedBy(300, 400), 1);
    rmSync(join(landing, "a.csv"));
    writeFiles(landing, { "deep/c.csv": "" });
    assert.equal(firedBy(500, 510), 2);
  });
});

describe("deploy, summary and watch", () => {
  it("runs the frozen code when a file arrives, and lets only one watcher in", async () => {
    const cwd = makeFolder({
      ...jobFiles(
        {
          a: {
            code: 'import { word } from "./lib/word.ts"; console.log(word, dbutils.widgets.get("why"))',
            params: { why: "{{job.trigger.type}}" },
          },
        },
        { trigger: { file_arrival: { url: "landing" } } },
      ),
      "lib/word.ts": 'export const word = "frozen";',
    });
    assert.match((await bundle(["summary"], { cwd })).stderr, /Nothing is deployed/);
    assert.equal((await bundleJson(["deploy"], { cwd })).files, 3);
    writeFiles(cwd, {
      "lib/word.ts": 'export const word = "edited";',
      "a.nb.ts": notebook("throw 1"),
      "landing/new.csv": "a",
    });

    const { child, output, done } = startBundle(["watch"], { cwd });
    try {
      await until(() => /Run 1 of job/.test(output.stderr));
      assert.match((await bundle(["watch"], { cwd })).stderr, /already being watched/);
    } finally {
      child.kill("SIGINT");
    }
    const { code, stdout } = await done;
    assert.deepEqual([code, stdout], [0, "frozen file_arrival\n"]);
    assert.match((await bundle(["summary"], { cwd })).stdout, /job +1 +new files in landing/);
  });

  it("takes an unreadable schedule as a warning in validate, and an error in deploy", async () => {
    const cwd = makeFolder(jobFiles({ a: { code: "1" } }, { schedule: { quartz_cron_expression: "soon" } }));
    const results = await Promise.all(
      [["validate"], ["validate", "--strict"], ["deploy"]].map((args) => bundle(args, { cwd })),
    );
    assert.deepEqual(
      results.map(({ code }) => code),
      [0, 1, 1],
    );
    assert.match(results[2].stderr, /bundle.yml:\d+:\d+: The schedule "soon" cannot be read/);
  });
});
