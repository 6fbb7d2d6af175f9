import { dirname } from "node:path";
import { didYouMean } from "../../lakehouse/suggest.js";
import { sortByDependencies } from "../plan/order.js";
import { parameterNames } from "../plan/parameters.js";
import type { BuildContext } from "./actions.js";
import { checkReferences } from "./check-references.js";
import { innerAction, type Job, JOB_DEFAULTS, type Parameters } from "./model.js";
import type { Problems } from "./problems.js";
import type { JobSettings } from "./schema.js";
import { buildTasks } from "./tasks.js";
import { keyPlaceOf, nearest, type Tree } from "./tree.js";
import { buildTriggers } from "./triggers.js";

/** `node` is that of `resources.jobs`. */
export function buildJobs(all: Record<string, JobSettings>, node: Tree, problems: Problems): Job[] {
  const context = { problems, jobs: Object.keys(all) };
  const jobs = Object.entries(all).map(([key, settings]) =>
    buildJob(key, settings, nearest(node, key), context),
  );
  checkCalls(jobs, problems);
  return jobs;
}

function buildJob(key: string, settings: JobSettings, node: Tree, context: BuildContext): Job {
  const { problems } = context;
  const job = {
    key,
    name: settings.name ?? key,
    description: settings.description,
    place: keyPlaceOf(node),
    parameters: buildParameters(settings, nearest(node, "parameters"), problems),
    tasks: buildTasks(settings.tasks ?? [], nearest(node, "tasks"), context),
    timeoutSeconds: settings.timeout_seconds ?? JOB_DEFAULTS.timeoutSeconds,
    maxConcurrentRuns: settings.max_concurrent_runs ?? JOB_DEFAULTS.maxConcurrentRuns,
    queues: settings.queue?.enabled ?? JOB_DEFAULTS.queues,
    triggers: buildTriggers(settings, node, problems),
  };
  if (job.tasks.length === 0 && !node.damaged && !nearest(node, "tasks").damaged)
    problems.error(job.place, `The job "${key}" has no tasks.`);
  checkReferences(job, node, problems);
  return job;
}

function buildParameters({ parameters = [] }: JobSettings, list: Tree, problems: Problems): Parameters {
  const entries = parameters.map(({ name, default: value }, i) => {
    if (parameters.findIndex((other) => other.name === name) < i)
      problems.error(nearest(list, i).place, `The parameter "${name}" is declared twice.`);
    return [name, { value: value ?? "", base: dirname(nearest(list, i, "default").place.file) }] as const;
  });
  return Object.fromEntries(entries);
}

function checkCalls(jobs: Job[], problems: Problems): void {
  const callsOf = ({ tasks }: Job) =>
    tasks.flatMap((task) => {
      const action = innerAction(task);
      return action.kind === "run_job" ? [{ ...action, place: task.place }] : [];
    });
  for (const cycle of sortByDependencies(jobs, (job) => callsOf(job).map((call) => call.job)).cycles) {
    problems.error(
      cycle[0].place,
      `Jobs run each other in a cycle: ${[...cycle, cycle[0]].map(({ key }) => key).join(" → ")}.`,
    );
  }
  for (const call of jobs.flatMap(callsOf)) {
    const known = jobs.filter(({ key }) => key === call.job).flatMap(parameterNames);
    for (const name of Object.keys(call.parameters).filter((name) => !known.includes(name))) {
      problems.warn(
        call.place,
        `The job "${call.job}" declares no parameter "${name}".${didYouMean(name, known)}`,
      );
    }
  }
}
