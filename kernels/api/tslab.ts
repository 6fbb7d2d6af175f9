// What `import * as tslab from "tslab"` gives in Assay's kernel: the same display functions.
import { randomUUID } from "node:crypto";
import { packageVersion } from "../package.js";
import { currentHost } from "./current-host.js";

export interface Display {
  javascript(code: string): void;
  html(html: string): void;
  markdown(text: string): void;
  latex(text: string): void;
  svg(svg: string): void;
  png(bytes: Uint8Array): void;
  jpeg(bytes: Uint8Array): void;
  gif(bytes: Uint8Array): void;
  pdf(bytes: Uint8Array): void;
  text(text: string): void;
  raw(contentType: string, content: string | Uint8Array): void;
}

function createDisplay(id?: string): Display {
  let update = false;
  function raw(contentType: string, content: string | Uint8Array) {
    const text = typeof content === "string" ? content : Buffer.from(content).toString("base64");
    const data = { [contentType]: /[/+]json$/.test(contentType) ? (JSON.parse(text) as unknown) : text };
    void currentHost().screen.show({ data, id, update });
    update = id !== undefined;
  }
  const as = (contentType: string) => (content: string | Uint8Array) => raw(contentType, content);
  return {
    javascript: as("text/javascript"),
    html: as("text/html"),
    markdown: as("text/markdown"),
    latex: as("text/latex"),
    svg: as("image/svg+xml"),
    png: as("image/png"),
    jpeg: as("image/jpeg"),
    gif: as("image/gif"),
    pdf: as("application/pdf"),
    text: as("text/plain"),
    raw,
  };
}

/** Each call adds an output. */
export const display = createDisplay();

/** The first call adds an output, and each later one replaces it. */
export function newDisplay(): Display {
  return createDisplay(randomUUID());
}

export const versions = { tslab: `assay ${packageVersion()}`, typescript: "5", node: process.version };

export default { display, newDisplay, versions };
