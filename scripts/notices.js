import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/**
 * Writes the licence of each package whose code a build has copied in.
 * @param {string} file
 * @param {import("esbuild").BuildResult[]} builds
 */
export function writeNotices(file, builds) {
  const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile?.inputs ?? {}));
  const folders = new Set(
    inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []),
  );
  const notices = [...folders].sort().map((folder) => {
    const licences = readdirSync(folder).filter((name) => /^licen[cs]e/i.test(name));
    const texts = licences.map((name) => readFileSync(join(folder, name), "utf8").trim());
    const named = /"license":\s*"(.*?)"/.exec(readFileSync(join(folder, "package.json"), "utf8"))?.[1];
    return [`=== ${folder.replace(/.*node_modules\//, "")} (${named ?? "see below"})`, ...texts].join("\n\n");
  });
  writeFileSync(file, `${notices.join("\n\n\n")}\n`);
}
