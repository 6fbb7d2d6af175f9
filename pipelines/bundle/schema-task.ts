import * as z from "zod";
import { LAYERS } from "../plan/graph.js";
import { CONDITION_OPERATORS, RUN_IFS } from "./model.js";
import { cloudOnly, flag, name, section, text, textMap, wholeNumber } from "./schema-parts.js";

/** Task types that validate and are drawn, but that only a cloud workspace runs. */
export const CLOUD_TASK_TYPES = [
  "alert_task",
  "clean_rooms_notebook_task",
  "dashboard_task",
  "dbt_cloud_task",
  "dbt_platform_task",
  "dbt_task",
  "gen_ai_compute_task",
  "pipeline_task",
  "power_bi_task",
  "python_wheel_task",
  "spark_jar_task",
  "spark_python_task",
  "spark_submit_task",
];

const notebookTask = z.strictObject({
  notebook_path: name.describe("A .nb.ts or .ipynb file, relative to this file."),
  base_parameters: textMap.optional().describe("Widget values. A job parameter of the same name wins."),
  kernel: name
    .optional()
    .describe("An installed Jupyter kernel, such as python3, or tslab. The default is Assay's own."),
  ...cloudOnly("source warehouse_id"),
});

const sqlTask = section({
  file: z.strictObject({
    path: name.describe("A .sql file, relative to this file."),
    ...cloudOnly("source"),
  }),
  parameters: textMap.describe("Values for :name in the file. A job parameter of the same name wins."),
  ...cloudOnly("warehouse_id query dashboard alert"),
});

const conditionTask = z.strictObject({
  op: z.enum(CONDITION_OPERATORS).describe("EQUAL_TO and NOT_EQUAL compare text, and the others numbers."),
  left: text,
  right: text,
});

const runJobTask = z.strictObject({
  job_id: name.describe("A job of this bundle, as ${resources.jobs.KEY.id}."),
  job_parameters: textMap.optional(),
  ...cloudOnly("pipeline_params"),
});

const dependency = z.strictObject({
  task_key: name,
  outcome: text.optional().describe('For a condition task: "true" or "false".'),
});

const commonShape = {
  description: text,
  layer: z
    .enum(LAYERS)
    .describe("The medallion layer that marks the task in the DAG. The default is guessed from its key."),
  depends_on: z.array(dependency).describe("The tasks that must end first."),
  run_if: z.enum(RUN_IFS).describe("How the dependencies must have ended. The default is ALL_SUCCESS."),
  disabled: flag.describe("A disabled task is EXCLUDED from every run."),
  max_retries: wholeNumber(-1).describe("Further attempts after a failure. -1 retries without end."),
  min_retry_interval_millis: wholeNumber(0).describe("The wait before a retry."),
  retry_on_timeout: flag.describe("Whether an attempt that timed out is retried too."),
  timeout_seconds: wholeNumber(0, 2_000_000).describe("The limit for each attempt. 0 is none."),
  kernel: name.describe("The same as notebook_task.kernel."),
  notebook_task: notebookTask.describe("Runs a notebook."),
  sql_task: sqlTask.describe("Runs the statements of a SQL file."),
  condition_task: conditionTask.describe("Compares two values. Its dependants name an outcome."),
  run_job_task: runJobTask.describe("Runs another job of this bundle."),
  ...cloudOnly(CLOUD_TASK_TYPES.join(" ")),
  ...cloudOnly(`compute disable_auto_optimization email_notifications environment_key existing_cluster_id health
    job_cluster_key libraries new_cluster notification_settings webhook_notifications`),
};

const taskKey = name.describe("Names the task within its job.");

const forEachTask = z.strictObject({
  inputs: z
    .union([z.string(), z.array(z.unknown())], { error: "must be a list, or text that holds a JSON list" })
    .describe("A JSON list, or a reference that gives one. Each item is {{input}} to the task."),
  concurrency: wholeNumber(1, 100).optional().describe("How many items run at once. The default is 1."),
  task: section({ task_key: taskKey, ...commonShape }),
});

export const taskSchema = section({
  ...commonShape,
  for_each_task: forEachTask.describe("Runs a task once for each item of a list."),
}).extend({ task_key: taskKey });

export type TaskSettings = z.output<typeof taskSchema>;
