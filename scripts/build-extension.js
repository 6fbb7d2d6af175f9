// Builds extension/dist/: the extension's host, its notebook renderer, its panels' page and the walkthrough's text.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { writeNotices } from "./notices.js";
import { PAGE_OPTIONS } from "./page-options.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
rmSync("extension/dist", { recursive: true, force: true });

const builds = await Promise.all([
  build({
    entryPoints: ["extension/main.ts"],
    outfile: "extension/dist/extension.cjs",
    bundle: true,
    metafile: true,
    external: ["vscode"],
    platform: "node",
    target: "node20",
    sourcemap: process.argv.includes("--source-maps"),
    logLevel: "warning",
  }),
  build({
    ...PAGE_OPTIONS,
    entryPoints: ["extension/views/renderer.tsx", "extension/views/webview.tsx"],
    outdir: "extension/dist",
  }),
]);
writeNotices("extension/dist/NOTICES.txt", builds);

// Each section of the course is one step's page. A link to another file would lead nowhere there.
mkdirSync("extension/dist/course");
const [, ...sections] = readFileSync("docs/course.md", "utf8").split(/^(?=## )/m);
for (const [i, section] of sections.entries()) {
  const text = section.replace(/^!\[.*$/gm, "").replace(/\[([^\]]+)\]\((?!https:)[^)]+\)/g, "$1");
  writeFileSync(`extension/dist/course/${i + 1}.md`, text);
}
