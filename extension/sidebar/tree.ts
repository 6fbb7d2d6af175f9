import {
  type Disposable,
  type Event,
  EventEmitter,
  ThemeColor,
  ThemeIcon,
  type TreeItem,
  TreeItemCollapsibleState,
  type TreeView,
  window,
} from "vscode";
import type { State } from "../../pipelines/run/wording.js";
import type { Subject } from "../command.js";
import { debounce } from "../debounce.js";

/** A row of a tree. It is also what the row's commands act on. */
export interface Entry extends Subject {
  /** Tells it from its siblings, so that it stays open across redraws. */
  key: string;
  item: Pick<TreeItem, "label" | "description" | "tooltip" | "iconPath" | "contextValue">;
  /** The command that a click runs. */
  opens?: string;
  expanded?: boolean;
  children?: () => Entry[] | Promise<Entry[]>;
}

/** A tree that redraws only the rows that changed, since a click on a row that is being redrawn is lost. */
export function createTree(
  id: string,
  roots: Entry["children"],
  events: Event<unknown>[],
): [TreeView<Entry>, ...Disposable[]] {
  const root: Entry = { key: id, item: {}, children: roots };
  const shown = new WeakMap<Entry, Entry[]>();
  const changed = new EventEmitter<Entry | undefined>();

  async function load(parent: Entry): Promise<Entry[]> {
    const entries = (await parent.children?.()) ?? [];
    return entries.map((entry) => ({ ...entry, key: `${parent.key}\n${entry.key}` }));
  }

  async function update(parent: Entry): Promise<void> {
    const before = shown.get(parent);
    if (!before) return;
    const now = (await load(parent).catch(() => undefined))?.map((entry) => {
      const kept = before.find(({ key }) => key === entry.key);
      const differs = kept && JSON.stringify(kept.item) !== JSON.stringify(entry.item);
      if (kept) Object.assign(kept, entry);
      if (differs) changed.fire(kept);
      return kept ?? entry;
    });
    // After a failure the view loads these rows itself, and shows the error.
    if (now) shown.set(parent, now);
    else shown.delete(parent);
    if (now?.length !== before.length || now.some((entry, i) => entry !== before[i]))
      changed.fire(parent === root ? undefined : parent);
    await Promise.all((now ?? []).map(update));
  }

  const redraw = debounce(0, () => update(root));
  const view = window.createTreeView<Entry>(id, {
    showCollapseAll: true,
    treeDataProvider: {
      onDidChangeTreeData: changed.event,
      async getChildren(parent = root) {
        if (!shown.has(parent)) {
          shown.set(parent, await load(parent));
          redraw(); // In case something changed while they loaded.
        }
        return shown.get(parent);
      },
      getTreeItem({ key, item, opens, expanded, children, ...subject }) {
        const state = expanded ? TreeItemCollapsibleState.Expanded : TreeItemCollapsibleState.Collapsed;
        const command =
          opens === undefined
            ? undefined
            : { title: "Open", command: `assay.${opens}`, arguments: [subject] };
        return { ...item, id: key, command, collapsibleState: children && state };
      },
    },
  });
  return [view, changed, ...events.map((event) => event(redraw))];
}

const ICONS: Record<State, [id: string, color?: string]> = {
  PENDING: ["circle-large-outline"],
  RUNNING: ["loading~spin"],
  SUCCESS: ["pass", "testing.iconPassed"],
  SUCCESS_WITH_FAILURES: ["warning", "list.warningForeground"],
  FAILED: ["error", "testing.iconFailed"],
  TIMEDOUT: ["watch", "testing.iconFailed"],
  CANCELED: ["stop-circle", "list.warningForeground"],
  UPSTREAM_FAILED: ["circle-slash", "list.warningForeground"],
  EXCLUDED: ["dash"],
  SKIPPED: ["dash"],
  ABANDONED: ["debug-disconnect", "testing.iconFailed"],
};

export function iconOf(state: State): ThemeIcon {
  const [id, color] = ICONS[state];
  return new ThemeIcon(id, color === undefined ? undefined : new ThemeColor(color));
}
