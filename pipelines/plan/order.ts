import type { Task } from "../bundle/model.js";

type Linked = Pick<Task, "key" | "dependsOn">;

/** Puts each item after those that it needs, and otherwise keeps the order given. A link that closes a cycle is left out. */
export function sortByDependencies<T extends { key: string }>(
  items: T[],
  needs: (item: T) => string[],
): { sorted: T[]; cycles: [T, ...T[]][] } {
  const byKey = new Map(items.map((item) => [item.key, item]));
  const sorted = new Set<T>();
  const cycles: [T, ...T[]][] = [];
  // An explicit stack, because a generated chain of tasks can be deeper than the call stack.
  const open = new Map<T, string[]>();
  for (const start of items) {
    const path = sorted.has(start) ? [] : [start];
    for (let item = path.at(-1); item; item = path.at(-1)) {
      const waiting = open.get(item) ?? [...new Set(needs(item))];
      open.set(item, waiting);
      const key = waiting.shift();
      const next = key === undefined ? undefined : byKey.get(key);
      if (key === undefined) {
        sorted.add(item);
        path.pop();
      } else if (next && !sorted.has(next)) {
        if (open.has(next)) cycles.push([next, ...path.slice(path.indexOf(next) + 1)]);
        else path.push(next);
      }
    }
  }
  return { sorted: [...sorted], cycles };
}

/** For each task, all the tasks upstream of it. The tasks must be sorted. */
export function findAncestors(tasks: Linked[]): Map<string, Set<string>> {
  const ancestors = new Map<string, Set<string>>();
  for (const { key, dependsOn } of tasks) {
    ancestors.set(
      key,
      new Set(dependsOn.flatMap((parent) => [...(ancestors.get(parent.key) ?? []), parent.key])),
    );
  }
  return ancestors;
}

/** These tasks and all that follows them. */
export function withDescendants(tasks: Linked[], keys: Iterable<string>): Set<string> {
  const found = new Set(keys);
  for (const { key, dependsOn } of tasks)
    if (dependsOn.some((parent) => found.has(parent.key))) found.add(key);
  return found;
}

/** These tasks and all that they need. */
export function withAncestors(tasks: Linked[], keys: Iterable<string>): Set<string> {
  const found = new Set(keys);
  for (const { key, dependsOn } of tasks.toReversed())
    if (found.has(key)) for (const parent of dependsOn) found.add(parent.key);
  return found;
}

/** At most this many of the tasks can run at once: the number of chains that a greedy cover takes. */
export function countLanes(tasks: Linked[]): number {
  const ancestors = findAncestors(tasks);
  const tails: string[] = [];
  for (const { key } of tasks) {
    const lane = tails.findIndex((tail) => ancestors.get(key)?.has(tail));
    tails[lane === -1 ? tails.length : lane] = key;
  }
  return tails.length;
}
