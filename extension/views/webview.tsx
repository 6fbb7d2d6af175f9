// The page in every panel of the extension. Its state says which one it is.
import { render } from "preact";
import { Icon, Problem } from "../../pipelines/views/controls.js";
import graph from "../../pipelines/views/graph/graph.css";
import { ShellContext } from "../../pipelines/views/shell.js";
import { adoptStyles } from "../../pipelines/views/styles.js";
import { Result } from "../../pipelines/views/table/result.js";
import { Dag } from "./dag.js";
import { Diff } from "./diff.js";
import { call, onState } from "./host.js";
import type { PageState } from "./messages.js";
import webview from "./webview.css";

function Page({ state }: { state: PageState }) {
  switch (state.page) {
    case "dag":
      return <Dag {...state} />;
    case "diff":
      return <Diff {...state.diff} />;
    case "table":
      return (
        <main class="preview">
          <h1>{state.title}</h1>
          <Result key={state.preview.resultId} preview={state.preview} />
        </main>
      );
    case "message":
      return (
        <main>
          {state.failed ? (
            <Problem message={state.text} />
          ) : (
            <p class="bar muted">
              <Icon name="spinner" /> {state.text}
            </p>
          )}
        </main>
      );
  }
}

adoptStyles(graph, webview);
const root = document.body.appendChild(
  Object.assign(document.createElement("div"), { className: "assay page" }),
);
onState((state) =>
  render(
    <ShellContext.Provider value={call}>
      <Page state={state} />
    </ShellContext.Provider>,
    root,
  ),
);
