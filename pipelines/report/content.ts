import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { StoredRun } from "../history/read.js";
import type { RunProgress } from "../run/progress.js";
import { type ExecutedCell, parseExecuted } from "./executed.js";

/** All that a report's page draws. */
export interface ReportContent {
  run: RunProgress;
  /** In the order of the job's tasks. */
  notebooks: { task: string; cells: ExecutedCell[] }[];
}

export function collectContent({ progress: run, folder }: StoredRun): ReportContent {
  const notebooks = run.tasks.flatMap(({ key: task, notebook }) => {
    if (notebook === undefined) return [];
    const file = join(folder, notebook);
    return [{ task, cells: parseExecuted(readFileSync(file, "utf8"), file) }];
  });
  return { run, notebooks };
}
