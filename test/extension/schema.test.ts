import assert from "node:assert/strict";
import { findPath, suggest } from "../../extension/bundle/schema.js";
import { bundle } from "../support/cli.js";

describe("Completion in bundle.yml", () => {
  const job = "resources:\n  jobs:\n    daily:\n      # The steps\n\n      tasks:\n";
  let schema;
  before(async () => (schema = JSON.parse((await bundle(["schema"])).stdout)));

  const cases = [
    ["at the top", "bundle:\n  name: x\nres", "resources", "tasks"],
    ["in a new item", `${job}        - `, "task_key", "tasks"],
    ["in a list at its key's column", `${job}      - task_key: a\n        max`, "max_retries", "tasks"],
    [
      "inside a task's notebook",
      `${job}        - task_key: a\n          notebook_task:\n            `,
      "notebook_path",
      "task_key",
    ],
    ["back in the job", `${job}      - task_key: a\n      `, "schedule", "task_key"],
    ["a value", `${job}        - task_key: a\n          run_if: `, "ALL_DONE", "task_key"],
    [
      "in a target's copy of a job",
      "targets:\n  prod:\n    resources:\n      jobs:\n        daily:\n          ",
      "parameters",
      "targets",
    ],
  ];
  for (const [where, text, offered, withheld] of cases) {
    it(`offers ${offered} ${where}`, () => {
      const { path, inValue } = findPath(text);
      const labels = suggest(schema, path, inValue).map(({ label }) => label);
      assert.ok(labels.includes(offered), labels.join());
      assert.ok(!labels.includes(withheld));
    });
  }
});
