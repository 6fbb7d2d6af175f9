import type { Dependency, Outcome, Task } from "../bundle/model.js";
import type { RunResult, TaskState } from "./events.js";

export type Ended = ReadonlyMap<string, { state: TaskState; outcome?: Outcome }>;

export interface Refusal {
  state: "UPSTREAM_FAILED" | "EXCLUDED";
  reason: string;
}

function isFailure(state: TaskState | undefined): boolean {
  return state === "FAILED" || state === "TIMEDOUT" || state === "CANCELED" || state === "UPSTREAM_FAILED";
}

/** Why a task whose dependencies have all ended is not to run, if it is not. */
export function maybeRefusal(
  { dependsOn, runIf, disabled }: Pick<Task, "dependsOn" | "runIf" | "disabled">,
  ended: Ended,
): Refusal | undefined {
  if (disabled) return { state: "EXCLUDED", reason: "disabled" };
  if (dependsOn.length === 0) return undefined;
  const stateOf = (key: string) => ended.get(key)?.state;
  const isTaken = ({ key, outcome }: Dependency) =>
    outcome === undefined || outcome === ended.get(key)?.outcome;
  const keys = [...new Set(dependsOn.map(({ key }) => key))];
  const failed = keys.filter((key) => isFailure(stateOf(key)));
  const untaken = keys.filter(
    (key) => stateOf(key) === "SUCCESS" && !dependsOn.some((link) => link.key === key && isTaken(link)),
  );

  const [condition] = untaken;
  const offBranch: Refusal | undefined =
    condition === undefined
      ? undefined
      : { state: "EXCLUDED", reason: `${condition} was ${ended.get(condition)?.outcome ?? "not decided"}` };
  if (keys.every((key) => stateOf(key) === "EXCLUDED" || untaken.includes(key))) {
    return offBranch ?? { state: "EXCLUDED", reason: "all that it depends on was excluded" };
  }
  const upstreamFailed: Refusal = {
    state: "UPSTREAM_FAILED",
    reason: `${failed.join(", ")} did not succeed`,
  };
  switch (runIf) {
    case "ALL_SUCCESS":
      return failed.length > 0 ? upstreamFailed : offBranch;
    case "NONE_FAILED":
      return failed.length > 0 ? upstreamFailed : undefined;
    case "AT_LEAST_ONE_SUCCESS":
      return failed.length === keys.length ? upstreamFailed : undefined;
    case "AT_LEAST_ONE_FAILED":
      return failed.length > 0
        ? undefined
        : { state: "EXCLUDED", reason: "nothing that it depends on failed" };
    case "ALL_FAILED":
      return failed.length === keys.length
        ? undefined
        : { state: "EXCLUDED", reason: "not all that it depends on failed" };
    case "ALL_DONE":
      return undefined;
  }
}

/** The leaves decide. */
export function toResult(tasks: Pick<Task, "key" | "dependsOn">[], ended: Ended): RunResult {
  const inner = new Set(tasks.flatMap(({ dependsOn }) => dependsOn.map(({ key }) => key)));
  const failed = tasks.filter(({ key }) => isFailure(ended.get(key)?.state));
  if (failed.length === 0) return "SUCCESS";
  return failed.every(({ key }) => inner.has(key)) ? "SUCCESS_WITH_FAILURES" : "FAILED";
}
