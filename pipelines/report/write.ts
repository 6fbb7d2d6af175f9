import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { escapeHtml } from "../../kernels/display/html.js";
import { packagePath } from "../../kernels/package.js";
import { AssayError, messageOf } from "../../lakehouse/error.js";
import type { StoredRun } from "../history/read.js";
import { collectContent, type ReportContent } from "./content.js";

/** Writes a run as one HTML file that needs no network. */
export function writeReport(run: StoredRun, file: string): void {
  const page = renderReport(collectContent(run));
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, page);
  } catch (cause) {
    throw new AssayError(`Cannot write the report to ${file}: ${messageOf(cause)}`, { cause });
  }
}

/** The content policy lets the page's own script run, and no other. Nothing may be fetched. */
function renderReport(content: ReportContent): string {
  // Inside a script element, `<!--` changes how the parser finds the end tag.
  const script = readFileSync(packagePath("dist", "report-page.js"), "utf8").replaceAll("<!--", "\\x3C!--");
  const hash = createHash("sha256").update(script).digest("base64");
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'sha256-${hash}'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'">
<title>${escapeHtml(`${content.run.job}, run ${content.run.id}`)}</title>
</head>
<body>
<noscript>This report needs JavaScript to draw its graphs.</noscript>
<script type="application/json" id="content">${JSON.stringify(content).replaceAll("<", "\\u003c")}</script>
<script type="module">${script}</script>
</body>
</html>
`;
}
