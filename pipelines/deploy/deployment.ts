import { rmSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { createRedact } from "../../kernels/secrets.js";
import { AssayError } from "../../lakehouse/error.js";
import type { Bundle, Job, Task } from "../bundle/model.js";
import { shortPlace } from "../bundle/problems.js";
import { maybeTriggerFault } from "../bundle/triggers.js";
import { addNumbered, listNumbered } from "../history/numbered.js";
import { maybeReadStored, toFileName, writeStored } from "../history/stored.js";
import { copySources, findSources } from "./freeze.js";

const FORMAT = 1;
const SETTINGS_FILE = "deployment.json";
/** Older deployments stay for a while, since a run may still be using one. */
const KEPT = 10;

interface StoredDeployment {
  format: typeof FORMAT;
  bundle: string;
  target: string;
  deployed_at: string;
  files: number;
  vars: Record<string, string>;
  engine?: string;
  memoryBytes?: number;
  /** Their notebooks' paths start from the frozen files. */
  jobs: Job[];
}

export interface Deployment extends StoredDeployment {
  id: string;
  folder: string;
}

export function deploymentsFolder(warehouse: string, target: string): string {
  return join(warehouse, "deployments", toFileName(target));
}

/** Freezes a bundle's files and settings as its target's next deployment. */
export function deploy(
  bundle: Bundle,
  {
    warehouse,
    ...settings
  }: { warehouse: string } & Pick<StoredDeployment, "vars" | "engine" | "memoryBytes">,
): Deployment {
  const faults = bundle.jobs
    .flatMap(({ triggers }) => triggers)
    .flatMap((trigger) => {
      const fault = maybeTriggerFault(trigger);
      return fault === undefined ? [] : [`${shortPlace(trigger.place)}: ${fault}`];
    });
  if (faults.length > 0) throw new AssayError(`${faults.join("\n")}\nNothing was deployed.`);

  const sources = findSources(bundle, warehouse);
  const stored: StoredDeployment = {
    format: FORMAT,
    bundle: bundle.name,
    target: bundle.target,
    deployed_at: new Date().toISOString(),
    files: sources.files.length,
    ...createRedact()(settings),
    jobs: moveFiles(bundle.jobs, (file) => relative(sources.base, file)),
  };
  const parent = deploymentsFolder(warehouse, bundle.target);
  const id = addNumbered(parent, (folder) => {
    copySources(sources, bundle.root, join(folder, "files"));
    writeStored(join(folder, SETTINGS_FILE), stored);
  });
  for (const old of listNumbered(parent).slice(0, -KEPT))
    rmSync(join(parent, old), { recursive: true, force: true });
  return locate(stored, parent, id);
}

/** The target's latest deployment. */
export function maybeDeployment(warehouse: string, target: string): Deployment | undefined {
  const parent = deploymentsFolder(warehouse, target);
  const id = listNumbered(parent).at(-1) ?? "";
  const stored = maybeReadStored<StoredDeployment>(join(parent, id, SETTINGS_FILE), FORMAT);
  return stored && locate(stored, parent, id);
}

function locate(stored: StoredDeployment, parent: string, id: string): Deployment {
  const folder = join(parent, id);
  return { ...stored, id, folder, jobs: moveFiles(stored.jobs, (file) => resolve(folder, "files", file)) };
}

function moveFiles(jobs: Job[], move: (file: string) => string): Job[] {
  function moveTask(task: Task): Task {
    const { action } = task;
    if (action.kind === "for_each") return { ...task, action: { ...action, task: moveTask(action.task) } };
    return action.kind === "notebook" ? { ...task, action: { ...action, file: move(action.file) } } : task;
  }
  return jobs.map((job) => ({ ...job, tasks: job.tasks.map(moveTask) }));
}
