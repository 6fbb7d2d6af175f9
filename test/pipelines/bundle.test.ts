import assert from "node:assert/strict";
import { userInfo } from "node:os";
import { join, relative } from "node:path";
import { loadBundle } from "../../pipelines/bundle/load.js";
import { valuesOf } from "../../pipelines/bundle/model.js";
import { toJsonSchema } from "../../pipelines/bundle/schema.js";
import { REPO } from "../support/cli.js";
import { makeFolder } from "../support/folders.js";

function load(files, options = {}) {
  const folder = makeFolder({
    "a.nb.ts": "",
    ...(typeof files === "string" ? { "bundle.yml": files } : files),
  });
  const loaded = loadBundle(join(folder, "bundle.yml"), { env: {}, ...options });
  const problems = loaded.problems.map(
    ({ place, severity, message }) => `${relative(folder, place.file)}:${place.line} ${severity}: ${message}`,
  );
  return { ...loaded, problems, folder, job: loaded.bundle?.jobs[0] };
}

function assertProblems({ problems }, ...expected) {
  assert.equal(problems.length, expected.length, problems.join("\n"));
  for (const [i, pattern] of expected.entries()) assert.match(problems[i], pattern);
}

const RUN = "notebook_task: { notebook_path: a.nb.ts }";
/** The first task stands on line 5. */
const withTasks = (...tasks) =>
  `resources:\n  jobs:\n    j:\n      tasks:\n${tasks.map((task) => `        - { ${task} }\n`).join("")}`;
const withValue = (value) =>
  `${withTasks(`task_key: a, ${RUN}`)}      parameters:\n        - name: p\n          default: ${value}\n`;

describe("loading a bundle", () => {
  it("finds nothing to say about the shipped bundle, on either target", () => {
    for (const target of ["dev", "prod"])
      assert.deepEqual(loadBundle(join(REPO, "bundle.yml"), { target }).problems, []);
  });

  it("reports every problem at once, each at its line", () => {
    const loaded = load(
      withTasks(
        `task_key: a, depends_on: [{ task_key: b }], ${RUN}`,
        `task_key: b, depends_on: [{ task_key: a }], ${RUN}`,
        `task_key: clean, depends_on: [{ task_key: claen }], ${RUN}`,
        "task_key: d, notebook_task: { notebook_path: b.nb.ts }",
        `task_key: e, max_retries: many, run_if: ALL_SUCESS, ${RUN}`,
        `task_key: e, timeout_second: 5, ${RUN}`,
        "task_key: f, notebook_task: {}",
        "task_key: g",
        RUN,
      ),
    );
    assertProblems(
      loaded,
      /:5 error: .*cycle: a → b → a/,
      /:7 error: .*"claen".*Did you mean "clean"/,
      /:8 error: The notebook b.nb.ts does not exist/,
      /:9 error: "run_if" must be one of .*Did you mean "ALL_SUCCESS"/,
      /:9 error: "max_retries" must be a whole number/,
      /:10 warning: .*"timeout_second" is unknown.*"timeout_seconds"/,
      /:10 error: .*"e" is a duplicate/,
      /:11 error: "notebook_path" is missing/,
      /:12 error: The task "g" does nothing/,
      /:13 error: "task_key" is missing/,
    );
  });

  it("places a syntax error, a repeated key and a file of another shape", () => {
    assertProblems(load("bundle:\n  name: a\n\tx: 1\n"), /^bundle.yml:3 error: This is not valid YAML/);
    assertProblems(load("bundle:\n  name: a\n  name: b\n"), /:3 error: The key "name" is given twice/);
    assertProblems(load("- a\n"), /:1 error: A bundle file holds keys/);
    assertProblems(load("resources: 5\n"), /:1 error: "resources" must be a mapping/);
  });

  it("keeps a parameter's text as it was typed", () => {
    for (const text of [
      "007",
      "1.10",
      "1e3",
      "0x1F",
      "12345678901234567890",
      "True",
      "no",
      "2024-01-01",
      "5",
    ]) {
      assert.equal(load(withValue(text)).job.parameters.p.value, text);
    }
  });

  it("orders tasks after their dependencies", () => {
    const { job } = load(
      withTasks(`task_key: b, depends_on: [{ task_key: a }], ${RUN}`, `task_key: a, ${RUN}`),
    );
    assert.deepEqual(
      job.tasks.map(({ key }) => key),
      ["a", "b"],
    );
  });

  it("includes files by glob, with paths relative to each", () => {
    const loaded = load({
      "bundle.yml": "include: [jobs/*.yml, gone.yml]\n",
      "jobs/j.yml": withTasks("task_key: a, notebook_task: { notebook_path: ../a }"),
      "jobs/k.yml": withTasks(`task_key: a, ${RUN}`),
    });
    assertProblems(
      loaded,
      /^bundle.yml:1 error: There is no file "gone.yml"/,
      /k.yml:3 error: The job "j" is defined twice/,
    );
    assert.equal(loaded.job.tasks[0].action.file, join(loaded.folder, "a.nb.ts"));
  });

  it("follows anchors and merge keys", () => {
    const loaded = load(
      `x-base: &base { max_retries: 2, timeout_seconds: 9, ${RUN} }\n${withTasks("<<: *base, task_key: a, timeout_seconds: 1")}`,
    );
    assertProblems(loaded);
    assert.deepEqual([loaded.job.tasks[0].maxRetries, loaded.job.tasks[0].timeoutSeconds], [2, 1]);
  });

  it("refuses an alias bomb, a substitution bomb, an alias to itself and a large file", () => {
    const levels = Array.from({ length: 40 }, (_, i) => i);
    assertProblems(
      load(
        `x-0: &a0 [x]\n${levels.map((i) => `x-${i + 1}: &a${i + 1} [*a${i}, *a${i}, *a${i}]\n`).join("")}`,
      ),
      /error: With its aliases expanded/,
    );
    assertProblems(
      load(`variables:\n  v0: x\n${levels.map((i) => `  v${i + 1}: \${var.v${i}}\${var.v${i}}\n`).join("")}`),
      /error: With its substitutions made/,
    );
    assertProblems(load("x-a: &a [*a]\n"), /:1 error: Values are nested/);
    assertProblems(load(`x-a: ${"[".repeat(100_000)}`), /:1 error/);
    assertProblems(load(`#${"x".repeat(2 ** 20)}\n`), /larger than the limit of 1 MiB/);
  });

  describe("targets and variables", () => {
    const FILE = `
variables:
  v: { default: top }
  nested: { default: "\${bundle.name}-\${bundle.target}-\${var.v}" }
bundle: { name: shop }
resources:
  jobs:
    j:
      parameters: [{ name: p, default: "\${var.nested}" }, { name: q, default: one }]
      tasks:
        - { task_key: a, max_retries: 1, notebook_task: { notebook_path: a.nb.ts, base_parameters: { x: "1", y: "1" } } }
targets:
  dev: { default: true }
  prod:
    variables: { v: target }
    resources:
      jobs:
        j:
          parameters: [{ name: q, default: two }]
          tasks:
            - { task_key: a, notebook_task: { base_parameters: { y: "2" } } }
            - { task_key: b, ${RUN} }
`;

    it("merges maps, tasks by key and parameters by name", () => {
      const { job, resolved, problems } = load(FILE, { target: "prod" });
      assert.deepEqual(problems, []);
      assert.deepEqual(valuesOf(job.parameters), { p: "shop-prod-target", q: "two" });
      assert.deepEqual(
        job.tasks.map(({ key, maxRetries, action }) => [key, maxRetries, valuesOf(action.parameters)]),
        [
          ["a", 1, { x: "1", y: "2" }],
          ["b", 0, {}],
        ],
      );
      assert.deepEqual(
        [resolved.bundle, resolved.variables.v.value, resolved.resources.jobs.j.parameters[0].default],
        [{ name: "shop", target: "prod" }, "target", "shop-prod-target"],
      );
    });

    it("takes a variable from --var, the environment, the target and its default, in that order", () => {
      const valueFor = (options) => load(FILE, options).bundle.variables.v;
      const env = { BUNDLE_VAR_v: "env" };
      assert.deepEqual(
        [{ target: "prod", env, vars: { v: "flag" } }, { target: "prod", env }, { target: "prod" }, {}].map(
          valueFor,
        ),
        ["flag", "env", "target", "top"],
      );
    });

    it("names an unknown target or variable, one with no value, and a cycle", () => {
      assertProblems(load(FILE, { target: "prd" }), /There is no target "prd". Did you mean "prod"/);
      assertProblems(load(FILE, { vars: { nestd: "" } }), /--var sets "nestd".*Did you mean "nested"/);
      assertProblems(load(withValue("${var.nope}")), /:8 error: \$\{var.nope\} names no variable/);
      assertProblems(
        load(`${withValue("${var.v}")}variables: { v: {} }`),
        /:8 error: The variable "v" has no value/,
      );
      assert.match(
        load('variables:\n  a: { default: "${var.b}" }\n  b: { default: "x${var.a}" }').problems[0],
        /:[23] error: Substitutions go in a cycle/,
      );
      assertProblems(load("targets: { a: {}, b: {} }"), /Choose a target with -t/);
    });

    it("substitutes whole lists and their parts, and leaves a shell's text alone", () => {
      const variables = "variables:\n  c: { type: complex, default: { list: [a, b] } }\n";
      assert.equal(
        load(variables + withValue('"${var.c.list[1]} ${var.c.list} ${HOME}"')).job.parameters.p.value,
        'b ["a","b"] ${HOME}',
      );
    });
  });

  it("accepts a bundle that was written for the cloud", () => {
    const loaded = load({
      "etl.py": "",
      "bundle.yml": `
bundle: { name: cloud, databricks_cli_version: ">=0.200" }
artifacts: { wheel: { type: whl } }
variables: { warehouse_id: { lookup: { warehouse: Shared } } }
resources:
  pipelines: { p: { name: p } }
  jobs:
    j:
      name: "\${workspace.current_user.userName}'s job"
      permissions: [{ level: CAN_VIEW, group_name: users }]
      job_clusters: [{ job_cluster_key: main, new_cluster: { spark_conf: { key: "{{secrets/a/b}}" } } }]
      tasks:
        - { task_key: a, job_cluster_key: main, spark_python_task: { python_file: etl.py } }
        - { task_key: b, depends_on: [{ task_key: a }], pipeline_task: { pipeline_id: "\${resources.pipelines.p.id}" } }
        - { task_key: c, notebook_task: { notebook_path: ./etl.py } }
        - { task_key: d, notebook_task: { notebook_path: /Workspace/Shared/x } }
        - { task_key: e, sql_task: { warehouse_id: "\${var.warehouse_id}", query: { query_id: "1" } } }
targets:
  dev: { mode: development, default: true, workspace: { host: "https://example.invalid", root_path: "/Users/\${workspace.current_user.userName}" } }
`,
    });
    assertProblems(
      loaded,
      /:2 note: Ignored as cloud-only: artifacts, .*job_clusters, .*permissions, pipelines/,
      /:13 warning: .*spark_python_task/,
      /:14 warning: .*pipeline_task/,
      /:15 warning: .*needs a Jupyter kernel/,
      /:16 warning: .*cloud workspace/,
      /:17 warning: .*needs a file/,
    );
    assert.equal(loaded.job.name, `${userInfo().username}'s job`);
  });

  it("checks references, outcomes, calls between jobs and schedules", () => {
    const given = (value) => `notebook_task: { notebook_path: a.nb.ts, base_parameters: { x: "${value}" } }`;
    const loaded = load(
      `${withTasks(
        `task_key: a, ${given("{{job.parameters.nope}}")}`,
        `task_key: b, ${given("{{tasks.a.values.x}} {{ free text }}")}`,
        `task_key: c, ${given("{{job.start_time.iso_dat}} {{input}}")}`,
        "task_key: if, condition_task: { op: EQUAL_TO, left: a, right: a }",
        `task_key: d, depends_on: [{ task_key: if }, { task_key: a, outcome: "true" }], ${RUN}`,
        'task_key: e, run_job_task: { job_id: "${resources.jobs.j.id}" }',
      )}      schedule: { quartz_cron_expression: "0 6 * * *" }\n`,
    );
    assertProblems(
      loaded,
      /:3 error: Jobs run each other in a cycle/,
      /:5 error: .*names no parameter/,
      /:6 error: .*"a" to be a task upstream/,
      /:7 error: .*Did you mean "job.start_time.iso_date"/,
      /:7 error: \{\{input\}\}/,
      /:9 error: .*must name its outcome/,
      /:9 error: "a" is not a condition/,
      /:11 warning: .*six or seven fields/,
    );
  });

  it("prints a JSON schema from the definition that it validates with", () => {
    const { properties } = toJsonSchema();
    const task = properties.resources.properties.jobs.additionalProperties.properties.tasks.items;
    assert.deepEqual(
      [task.required, task.properties.run_if.enum.length, task.additionalProperties],
      [["task_key"], 6, false],
    );
    assert.ok(properties.targets && task.properties.notebook_task.properties.kernel.description);
  });
});
