import type { Job } from "../bundle/model.js";
import { findAncestors } from "../plan/order.js";
import type { TaskRecord } from "./record.js";

/** Tasks that read a table which other tasks of the job write, and that wait for none of them. */
export function findUndeclaredReads(
  job: Job,
  records: ReadonlyMap<string, TaskRecord>,
): { task: string; message: string }[] {
  const ancestors = findAncestors(job.tasks);
  return [...records].flatMap(([task, { tablesRead }]) =>
    Object.keys(tablesRead).flatMap((table) => {
      const writers = [...records.values()]
        .filter(({ tablesWritten }) => table in tablesWritten)
        .map((writer) => writer.task);
      const [writer] = writers.filter((other) => !ancestors.get(other)?.has(task));
      if (writer === undefined || writers.some((other) => other === task || ancestors.get(task)?.has(other)))
        return [];
      return [
        {
          task,
          message: `${task} reads ${table}, which ${writer} writes, but does not depend on it. Add ${writer} to its depends_on.`,
        },
      ];
    }),
  );
}
