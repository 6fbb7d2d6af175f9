import { countOf } from "../../kernels/display/count.js";
import { formatTextTable } from "../../kernels/display/text-table.js";
import { type Job, type Trigger, valuesOf } from "../bundle/model.js";
import { shortPath } from "../bundle/problems.js";
import { locateFolder } from "../watch/arrivals.js";
import { TriggerMemory } from "../watch/memory.js";
import type { Deployment } from "./deployment.js";

/** What `bundle summary -o json` prints. */
export interface DeploymentSummary extends Pick<
  Deployment,
  "id" | "bundle" | "target" | "deployed_at" | "folder" | "files" | "engine"
> {
  jobs: {
    key: string;
    name: string;
    tasks: number;
    parameters: Record<string, string>;
    triggers: TriggerSummary[];
  }[];
}

interface TriggerSummary {
  kind: Trigger["kind"];
  description: string;
  paused: boolean;
  /** ISO 8601, for a timed trigger that will fire again. */
  next?: string;
}

export function summarize(
  { id, bundle, target, deployed_at, folder, files, engine, jobs }: Deployment,
  warehouse: string,
  now = Date.now(),
): DeploymentSummary {
  const memory = new TriggerMemory(warehouse, target);
  function describe(job: Job, trigger: Trigger): TriggerSummary {
    const { kind, paused } = trigger;
    const next = paused ? undefined : memory.maybeNext(job, trigger, now);
    return {
      kind,
      paused,
      description: toWords(job, trigger, warehouse),
      next: next === undefined ? undefined : new Date(Math.max(next, now)).toISOString(),
    };
  }
  const summaries = jobs.map((job) => ({
    key: job.key,
    name: job.name,
    tasks: job.tasks.length,
    parameters: valuesOf(job.parameters),
    triggers: job.triggers.map((trigger) => describe(job, trigger)),
  }));
  return { id, bundle, target, deployed_at, folder, files, engine, jobs: summaries };
}

function toWords(job: Job, trigger: Trigger, warehouse: string): string {
  if (trigger.kind === "schedule") return `${trigger.cron} (${trigger.zone})`;
  if (trigger.kind === "periodic")
    return `every ${countOf(trigger.interval, trigger.unit.toLowerCase().slice(0, -1))}`;
  return `new files in ${shortPath(locateFolder(trigger.folder, job, warehouse))}`;
}

export function formatDeployment({
  id,
  bundle,
  target,
  deployed_at,
  folder,
  files,
  jobs,
}: DeploymentSummary): string {
  const time = (iso = "") => iso.slice(0, 19).replace("T", " ");
  const rows = jobs.flatMap(({ key, tasks, triggers }) => {
    const cells = triggers.map(({ description, paused, next }) => [
      description,
      paused ? "paused" : time(next),
    ]);
    return (cells.length > 0 ? cells : [["none", ""]]).map((trigger) => [key, String(tasks), ...trigger]);
  });
  return [
    `Deployment ${id} of ${bundle} to ${target}, at ${time(deployed_at)} UTC: ${countOf(files, "file")} in ${shortPath(folder)}`,
    formatTextTable(
      [{ name: "job" }, { name: "tasks", alignRight: true }, { name: "trigger" }, { name: "next (UTC)" }],
      rows,
    ),
  ].join("\n\n");
}
