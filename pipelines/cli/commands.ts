import type { Command } from "commander";

type Load = () => Promise<{ define: (command: Command) => void }>;

/** Each command's summary and module, by heading. Only the command that is called gets loaded. */
export const COMMANDS: Record<string, Record<string, [string, Load]>> = {
  "Running:": {
    run: ["run a job or one notebook", () => import("./run.js")],
    repair: ["rerun what did not succeed in a run", () => import("./repair.js")],
    cancel: ["stop a run that is going on", () => import("./cancel.js")],
    runs: ["list past runs, or show one with its logs", () => import("./runs.js")],
    report: ["write a run as one HTML file", () => import("./report.js")],
  },
  "Data:": {
    sql: ["run SQL on the lakehouse", () => import("./sql.js")],
    ingest: ["load a file or a folder into a table", () => import("./ingest.js")],
    tables: ["list the tables, describe one, or compare two of its versions", () => import("./tables.js")],
    models: ["list the registered models, or serve one", () => import("./models.js")],
    lineage: ["show what each table is made from", () => import("./lineage.js")],
  },
  "Schedules and triggers:": {
    deploy: ["freeze a target's files and settings", () => import("./deploy.js")],
    summary: ["show what is deployed, and when it runs next", () => import("./summary.js")],
    watch: ["run the deployed schedules and file triggers", () => import("./watch.js")],
  },
  "Bundles and notebooks:": {
    init: ["make a new workspace", () => import("./init.js")],
    validate: ["report every problem in the bundle", () => import("./validate.js")],
    graph: ["show a job's tasks, and which are stale", () => import("./graph.js")],
    schema: ["print the bundle file's JSON schema", () => import("./schema.js")],
    convert: ["turn a .nb.ts notebook into .ipynb, or back", () => import("./convert.js")],
    kernel: ["register Assay's kernel with Jupyter, or list the kernels", () => import("./kernel.js")],
  },
};
