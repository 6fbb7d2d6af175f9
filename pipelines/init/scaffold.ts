import { appendFileSync, existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { globSync } from "tinyglobby";
import { packagePath } from "../../kernels/package.js";
import { BUNDLE_FILES } from "../../kernels/workspace.js";
import { AssayError } from "../../lakehouse/error.js";

/** Where each template's files are in the package, and the job to run first. */
export const TEMPLATES = {
  fraud: { folder: ".", patterns: ["bundle.yml", "jobs/**", "notebooks/**"], job: "fraud_data_pipeline" },
  minimal: { folder: "templates/minimal", patterns: ["**"], job: "orders" },
};

const IGNORED = [".assay/", "node_modules/"];

/** Writes a workspace, and gives how many files that took. It replaces nothing. */
export function scaffold(destination: string, template: keyof typeof TEMPLATES): number {
  if (existsSync(destination) && !statSync(destination).isDirectory())
    throw new AssayError(`${destination} is a file, not a folder.`);
  const { folder, patterns, job } = TEMPLATES[template];
  const files = new Map(
    globSync(patterns, { cwd: packagePath(folder) }).map((name) => [
      name,
      readFileSync(packagePath(folder, name), "utf8"),
    ]),
  );
  const taken = [...new Set([...BUNDLE_FILES, ...files.keys()])].filter((name) =>
    existsSync(join(destination, name)),
  );
  if (taken.length > 0)
    throw new AssayError(
      `${destination} already has ${taken.slice(0, 3).join(", ")}. Nothing was written: choose an empty folder.`,
    );

  const name = JSON.stringify(basename(destination).replace(/[^\w-]+/g, "_") || "workspace");
  files.set("bundle.yml", files.get("bundle.yml")?.replace(/^( {2}name:).*/m, `$1 ${name}`) ?? "");
  for (const extra of ["README.md", "tsconfig.json"].filter((file) => !existsSync(join(destination, file)))) {
    files.set(
      extra,
      readFileSync(packagePath("templates", "workspace", `${extra}.template`), "utf8").replaceAll(
        "{{job}}",
        job,
      ),
    );
  }
  for (const [file, text] of files) {
    mkdirSync(dirname(join(destination, file)), { recursive: true });
    writeFileSync(join(destination, file), text, { flag: "wx" });
  }
  addToGitignore(join(destination, ".gitignore"));
  return files.size;
}

function addToGitignore(file: string): void {
  const text = existsSync(file) ? readFileSync(file, "utf8") : "";
  const missing = IGNORED.filter((line) => !text.split(/\r?\n/).includes(line));
  if (missing.length > 0) appendFileSync(file, `${/[^\n]$/.test(text) ? "\n" : ""}${missing.join("\n")}\n`);
}
