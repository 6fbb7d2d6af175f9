// The one definition of the bundle file. Validation and `bundle schema` both come from it.
import * as z from "zod";
import { PERIOD_SECONDS } from "./model.js";
import { cloudOnly, flag, name, section, text, wholeNumber } from "./schema-parts.js";
import { taskSchema } from "./schema-task.js";

const pauseStatus = z.enum(["PAUSED", "UNPAUSED"]).describe("`bundle watch` leaves a paused trigger alone.");

const schedule = section({
  quartz_cron_expression: text.describe(
    "Seconds, minutes, hours, day of month, month, day of week (1 is Sunday) and an optional year.",
  ),
  timezone_id: text.describe("Such as Europe/Paris. The default is UTC."),
  pause_status: pauseStatus,
});

const trigger = section({
  pause_status: pauseStatus,
  periodic: z.strictObject({
    interval: wholeNumber(1),
    unit: z.enum(Object.keys(PERIOD_SECONDS) as (keyof typeof PERIOD_SECONDS)[]),
  }),
  file_arrival: z.strictObject({
    url: name.describe("A folder: /Volumes/…, or a path relative to this file."),
    min_time_between_triggers_seconds: wholeNumber(0).optional(),
    wait_after_last_change_seconds: wholeNumber(0)
      .optional()
      .describe("How long the new files must stay unchanged."),
  }),
  ...cloudOnly("table table_update model"),
});

const job = section({
  name: text,
  description: text,
  tags: z.record(z.string(), z.unknown()),
  parameters: z
    .array(z.strictObject({ name, default: text.nullish(), description: text.optional() }))
    .describe("Every notebook of the job gets these as widgets. --params overrides them."),
  tasks: z.array(taskSchema),
  timeout_seconds: wholeNumber(0, 2_000_000).describe("The limit for a whole run. 0 is none."),
  max_concurrent_runs: wholeNumber(0, 1000).describe("The default is 1."),
  queue: section({ enabled: flag }).describe(
    "Whether a run past max_concurrent_runs waits. By default it is refused.",
  ),
  schedule: schedule.describe("When `bundle watch` runs the job."),
  trigger: trigger.describe("What else makes `bundle watch` run the job."),
  ...cloudOnly(`budget_policy_id continuous deployment edit_mode email_notifications environments format git_source health
    job_clusters lifecycle notification_settings performance_target permissions run_as usage_policy_id webhook_notifications`),
});

const resources = section({
  jobs: z.record(z.string(), job),
  ...cloudOnly(`alerts apps catalogs clusters dashboards database_catalogs database_instances experiments external_locations
    model_serving_endpoints models pipelines quality_monitors registered_models schemas secret_scopes sql_warehouses
    synced_database_tables volumes`),
});

const variable = section({
  description: text,
  default: z.unknown(),
  type: z.literal("complex").describe("For a value that is a list or a mapping."),
  ...cloudOnly("lookup"),
});

const sharedShape = {
  bundle: section({
    name: name.describe("Names the bundle."),
    ...cloudOnly("cluster_id compute_id databricks_cli_version deployment engine git uuid"),
  }),
  resources,
  engine: name.describe("duckdb, the default, or a Spark Connect address such as sc://host:15002."),
  warehouse: name.describe(
    "The folder of tables, volumes and runs, relative to this file. The default is .assay.",
  ),
  memory: name.describe("What DuckDB may use in a run before it spills to disk, such as 2GiB."),
  ...cloudOnly("artifacts experimental permissions presets python run_as scripts sync workspace"),
};

const targetOnlyShape = {
  default: flag.describe("Chosen when -t is not given."),
  description: text,
  variables: z.record(z.string(), z.unknown()).describe("This target's values for the variables."),
  ...Object.fromEntries(
    ["cluster_id", "compute_id", "git", "mode"].map((key) => [
      key,
      z.unknown().describe("It has no effect in Assay."),
    ]),
  ),
};

export const TARGET_ONLY_KEYS = Object.keys(targetOnlyShape);

const topShape = {
  ...sharedShape,
  include: z.array(name).describe("More bundle files, as paths or globs relative to this file."),
  variables: z.record(z.string(), variable).describe("Values for ${var.NAME}."),
  definitions: z.unknown().describe("A place for YAML anchors. So is any key that starts with x-."),
};

/** A bundle once its target is applied. */
export const resolvedSchema = section(topShape);

/** The targets' own keys. What they override is checked once it is merged. */
export const targetsSchema = z.object({
  targets: z
    .record(
      z.string(),
      section({
        ...Object.fromEntries(Object.keys(sharedShape).map((key) => [key, z.unknown()])),
        ...targetOnlyShape,
      }).nullable(),
    )
    .optional(),
});

const fileSchema = section({
  ...topShape,
  targets: z
    .record(z.string(), section({ ...sharedShape, ...targetOnlyShape }).nullable())
    .describe("Overrides, chosen with -t."),
});

export type BundleSettings = z.output<typeof resolvedSchema>;
export type JobSettings = z.output<typeof job>;

export function toJsonSchema(): object {
  return {
    ...z.toJSONSchema(fileSchema, { io: "input", target: "draft-7" }),
    title: "Assay bundle",
    patternProperties: { "^x-": {} },
  };
}
