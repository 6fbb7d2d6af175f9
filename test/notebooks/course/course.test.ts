import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { REPO } from "../../support/cli.ts";
import { makeFolder } from "../../support/folders.ts";
import { scoreSmall } from "../telecom/job.ts";

describe("the course", () => {
  let warehouse;
  const page = join(makeFolder(), "course.html");
  const exercises = readdirSync(join(REPO, "notebooks/course/solutions"));

  function outputOf(task) {
    const runs = join(warehouse.folder, "runs");
    const file = readdirSync(runs, { recursive: true }).find((name) => name.endsWith(`${task}.ipynb`));
    const { cells } = JSON.parse(readFileSync(join(runs, file), "utf8"));
    return JSON.stringify(cells.map(({ outputs }) => outputs));
  }

  before(async () => {
    warehouse = await scoreSmall();
    await warehouse.run("course", {}, "--report", page);
  });

  it("has five exercises", () => assert.equal(exercises.length, 5));

  for (const [i, name] of exercises.entries()) {
    it(`fails the starter of ${name} and passes its solution`, () => {
      assert.match(outputOf(`exercise_${i + 1}`), /Not yet/);
      assert.match(outputOf(`solution_${i + 1}`), /Correct/);
    });
  }

  it("fails a starter that is run alone, and says why", async () => {
    const { code, stderr } = await warehouse.attempt(`notebooks/course/${exercises[0]}`);
    assert.equal(code, 1);
    assert.match(stderr, /1_Unwrap_Bronze\.nb\.ts:\d+:\d+: Not yet\. `amount` should be a DOUBLE/);
  });

  it("follows a SIM swap from its raw line to its decision", () => {
    assert.match(outputOf("tour"), /sim_swap_recent\W+true.*txn_\d+: blocked/);
  });

  it("leaves the job's tables alone", async () => {
    assert.equal((await warehouse.select("DESCRIBE HISTORY transaction_risk_engine")).length, 1);
    const tables = readdirSync(join(warehouse.folder, "tables/telecommunications/fraud_data"));
    assert.deepEqual(
      tables.filter((name) => /backtest|credit|orders|payments|reports/.test(name)),
      [],
    );
  });

  it("is exported as one page, with its outputs", () => {
    const html = readFileSync(page, "utf8");
    for (const text of [
      "One fraud, from a raw file to a decision",
      "Exercise 5",
      "Solution 5",
      "We follow txn_",
    ]) {
      assert.ok(html.includes(text), text);
    }
  });
});
