// Draws tables and charts in a notebook's outputs.
import { render } from "preact";
import type { ActivationFunction } from "vscode-notebook-renderer";
import { TABLE_MIME, type TablePreview } from "../../kernels/protocol.js";
import { Chart } from "../../pipelines/views/chart/chart.js";
import type { Spec } from "../../pipelines/views/chart/draw.js";
import { ShellContext } from "../../pipelines/views/shell.js";
import { adoptStyles } from "../../pipelines/views/styles.js";
import { Result } from "../../pipelines/views/table/result.js";
import { createCaller } from "./caller.js";
import type { Reply } from "./messages.js";

export const activate: ActivationFunction = (context) => {
  const { call, receive } = createCaller((message) => context.postMessage?.(message));
  context.onDidReceiveMessage?.((reply) => receive(reply as Reply));
  adoptStyles();
  const roots = new Map<string, HTMLElement>();

  function dispose(id: string) {
    const root = roots.get(id);
    if (root) render(null, root);
    roots.delete(id);
  }

  return {
    renderOutputItem(item, element) {
      dispose(item.id);
      const root = Object.assign(document.createElement("div"), { className: "assay" });
      roots.set(item.id, root);
      element.replaceChildren(root);
      const content =
        item.mime === TABLE_MIME ? (
          <Result preview={item.json() as TablePreview} />
        ) : (
          <Chart spec={item.json() as Spec} />
        );
      render(<ShellContext.Provider value={call}>{content}</ShellContext.Provider>, root);
    },
    disposeOutputItem: (id) => (id === undefined ? [...roots.keys()] : [id]).forEach(dispose),
  };
};
