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

/** A row of a tree. It is also what the row's commands act on. */
export interface Entry extends Subject {
  /** Tells it from its siblings, so that it stays open across redraws. */
  key: string;
  item: TreeItem;
  /** The command that a click runs. */
  opens?: string;
  expanded?: boolean;
  children?: () => Entry[] | Promise<Entry[]>;
}

export function createTree(
  id: string,
  roots: () => Entry[] | Promise<Entry[]>,
  events: Event<unknown>[],
): [TreeView<Entry>, ...Disposable[]] {
  const changed = new EventEmitter<undefined>();
  const view = window.createTreeView<Entry>(id, {
    showCollapseAll: true,
    treeDataProvider: {
      onDidChangeTreeData: changed.event,
      async getChildren(parent) {
        const entries = await (parent ? parent.children?.() : roots());
        return entries?.map((entry) => ({ ...entry, key: `${parent?.key ?? ""}\n${entry.key}` }));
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
  // While a tree reloads, a click on one of its buttons reaches no row. So slow roots are fetched first.
  async function redraw() {
    if (view.visible) await Promise.allSettled([roots()]);
    changed.fire(undefined);
  }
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
