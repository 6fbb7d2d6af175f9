/// <reference types="vscode-webview" />
import type { Subject } from "../command.js";
import { createCaller } from "./caller.js";
import type { PageCommand, PageState, Reply } from "./messages.js";

const vscode = acquireVsCodeApi();
const caller = createCaller((message) => vscode.postMessage(message));

export const { call } = caller;

export function run(name: PageCommand, subject: Subject): void {
  void call("command", { name, subject });
}

export function onState(listener: (state: PageState) => void): void {
  window.addEventListener("message", ({ data }: MessageEvent<Reply | PageState>) =>
    "page" in data ? listener(data) : caller.receive(data),
  );
  void call("ready", null);
}
