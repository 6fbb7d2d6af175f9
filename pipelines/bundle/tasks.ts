import { didYouMean } from "../../lakehouse/suggest.js";
import { LAYERS, type Layer } from "../plan/graph.js";
import { sortByDependencies } from "../plan/order.js";
import { buildAction, type BuildContext, checkOneType } from "./actions.js";
import { type Action, type Dependency, type Task, TASK_DEFAULTS } from "./model.js";
import { shortPlace } from "./problems.js";
import type { TaskSettings } from "./schema-task.js";
import { nearest, type Tree } from "./tree.js";

/** A job's tasks in an order that they can run in. `list` is their node. */
export function buildTasks(all: TaskSettings[], list: Tree, context: BuildContext): Task[] {
  const { problems } = context;
  const tasks = new Map<string, Task>();
  for (const [i, settings] of all.entries()) {
    const node = nearest(list, i);
    const task = {
      ...buildTask(settings, node, context),
      dependsOn: buildDependencies(settings, node, all, context),
    };
    const twin = tasks.get(task.key);
    if (twin)
      problems.error(
        task.place,
        `The task key "${task.key}" is a duplicate. The first is at ${shortPlace(twin.place)}.`,
      );
    else tasks.set(task.key, task);
  }
  const { sorted, cycles } = sortByDependencies([...tasks.values()], ({ dependsOn }) =>
    dependsOn.map(({ key }) => key),
  );
  for (const cycle of cycles) {
    problems.error(
      cycle[0].place,
      `Tasks depend on each other in a cycle: ${[...cycle, cycle[0]].map(({ key }) => key).join(" → ")}.`,
    );
  }
  return sorted;
}

function buildTask(settings: TaskSettings, node: Tree, context: BuildContext): Task {
  const { task_key: key, description } = settings;
  const { place } = nearest(node, "task_key");
  if (/[\p{Cc},/[\]]|^\+|\+$/u.test(key)) {
    context.problems.error(
      place,
      `The task key ${JSON.stringify(key)} cannot hold a comma, a slash or brackets, or start or end with "+".`,
    );
  }
  checkOneType(key, node, context);
  return {
    ...TASK_DEFAULTS,
    key,
    description,
    place,
    layer: settings.layer ?? guessLayer(key),
    runIf: settings.run_if ?? TASK_DEFAULTS.runIf,
    disabled: settings.disabled ?? TASK_DEFAULTS.disabled,
    maxRetries: settings.max_retries ?? TASK_DEFAULTS.maxRetries,
    retryIntervalMs: settings.min_retry_interval_millis ?? TASK_DEFAULTS.retryIntervalMs,
    retriesOnTimeout: settings.retry_on_timeout ?? TASK_DEFAULTS.retriesOnTimeout,
    timeoutSeconds: settings.timeout_seconds ?? TASK_DEFAULTS.timeoutSeconds,
    action: maybeForEach(settings, node, context) ?? buildAction(settings, node, context),
  };
}

function maybeForEach(
  { task_key, for_each_task: loop }: TaskSettings,
  node: Tree,
  context: BuildContext,
): Action | undefined {
  if (!loop) return undefined;
  return {
    kind: "for_each",
    type: "for_each_task",
    inputs: typeof loop.inputs === "string" ? loop.inputs : JSON.stringify(loop.inputs),
    concurrency: loop.concurrency ?? 1,
    task: buildTask({ task_key, ...loop.task }, nearest(node, "for_each_task", "task"), context),
  };
}

function guessLayer(key: string): Layer | undefined {
  const words = key
    .replace(/([a-z])([A-Z])/g, "$1_$2")
    .toLowerCase()
    .split(/[^a-z]+/);
  return LAYERS.findLast((layer) => words.includes(layer));
}

function buildDependencies(
  { task_key, depends_on = [] }: TaskSettings,
  node: Tree,
  all: TaskSettings[],
  { problems }: BuildContext,
): Dependency[] {
  return depends_on.flatMap(({ task_key: key, outcome: text }, i): Dependency[] => {
    const { place } = nearest(node, "depends_on", i, "task_key");
    const upstream = all.find((other) => other.task_key === key);
    const outcome = (["true", "false"] as const).find((value) => value === text?.toLowerCase());
    if (!upstream) {
      problems.error(
        place,
        `The task "${task_key}" depends on "${key}", which is not a task of this job.${didYouMean(
          key,
          all.map((other) => other.task_key),
        )}`,
      );
      return [];
    }
    if (upstream.condition_task && !outcome) {
      problems.error(
        place,
        `"${key}" is a condition task, so "${task_key}" must name its outcome: "true" or "false".`,
      );
    } else if (
      text !== undefined &&
      Object.keys(upstream).some((name) => name.endsWith("_task") && name !== "condition_task")
    ) {
      problems.error(place, `"${key}" is not a condition task, so it has no outcome.`);
    }
    return [outcome ? { key, outcome } : { key }];
  });
}
