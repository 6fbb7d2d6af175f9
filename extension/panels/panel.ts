import { Uri, ViewColumn, type WebviewPanel, window } from "vscode";
import { escapeHtml } from "../../kernels/display/html.js";
import { execute } from "../command.js";
import { type Call, PAGE_COMMANDS, type PageState } from "../views/messages.js";
import { answerCall } from "./shell.js";

export function createTab(type: string, title: string): WebviewPanel {
  return window.createWebviewPanel(type, title, ViewColumn.Active, { retainContextWhenHidden: true });
}

/** An editor tab that shows `views/webview.tsx`. It loads one script of the extension's, and nothing else. */
export class Panel {
  private state?: PageState;
  private closed = false;

  constructor(
    extension: Uri,
    readonly tab: WebviewPanel,
    answer: (call: Call) => unknown,
  ) {
    const dist = Uri.joinPath(extension, "dist");
    this.tab.webview.options = { enableScripts: true, localResourceRoots: [dist] };
    this.tab.iconPath = Uri.joinPath(extension, "media", "icon.png");
    this.tab.onDidDispose(() => (this.closed = true));

    const { webview } = this.tab;
    const nonce = crypto.randomUUID();
    const script = escapeHtml(webview.asWebviewUri(Uri.joinPath(dist, "webview.js")).toString());
    webview.html = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'nonce-${nonce}'; img-src data:; base-uri 'none'; form-action 'none'">
</head>
<body><script type="module" nonce="${nonce}" src="${script}"></script></body>
</html>`;
    webview.onDidReceiveMessage(async (message: Call) => {
      const reply = await answerCall(message, (call) => {
        if (call.method === "ready") return this.state && webview.postMessage(this.state);
        if (call.method !== "command") return answer(call);
        return (
          PAGE_COMMANDS.includes(call.params.name) && void execute(call.params.name, call.params.subject)
        );
      });
      if (!this.closed) await webview.postMessage(reply);
    });
  }

  show(state: PageState): void {
    this.state = state;
    if (!this.closed) void this.tab.webview.postMessage(state);
  }
}
