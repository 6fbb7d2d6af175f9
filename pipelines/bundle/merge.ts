import { type List, maybeText, type Tree } from "./tree.js";

/** The items of these lists have an identity, by which an override finds them. */
const LIST_KEYS: Record<string, string> = {
  tasks: "task_key",
  depends_on: "task_key",
  parameters: "name",
  job_clusters: "job_cluster_key",
};

/** Mappings merge by key and the lists above by item. In all else the override wins. */
export function merge(base: Tree, override: Tree, name = ""): Tree {
  if (base.kind === "mapping" && override.kind === "mapping") {
    const entries = new Map(base.entries);
    for (const [key, value] of override.entries) {
      const earlier = entries.get(key);
      entries.set(key, earlier ? merge(earlier, value, key) : value);
    }
    return { ...base, entries };
  }
  if (base.kind !== "scalar" && override.kind === "scalar" && override.value === null) return base;
  const key = Object.hasOwn(LIST_KEYS, name) ? LIST_KEYS[name] : undefined;
  return base.kind === "list" && override.kind === "list" && key ? mergeItems(base, override, key) : override;
}

function mergeItems(base: List, override: List, key: string): List {
  if (override.items.some((item) => item.kind !== "mapping")) return override;
  const items = [...base.items];
  for (const item of override.items) {
    const id = maybeText(item, key);
    const at = id === undefined ? -1 : base.items.findIndex((other) => maybeText(other, key) === id);
    const earlier = items[at];
    if (earlier) items[at] = merge(earlier, item);
    else items.push(item);
  }
  return { ...base, items };
}
