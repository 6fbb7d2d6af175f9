// Where an import leads. The kernel's flags, in `client/ipc.ts`, let `import.meta.resolve` take a parent.
import { realpathSync, statSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { AssayError, hasCode } from "../../lakehouse/error.js";
import { packagePath } from "../package.js";

/** One of the user's own files, or a module that Node loads by itself. */
export type Resolved = { file: string } | { url: string };

/** Packages that stand for one of the kernel's own files, whatever is installed. */
const provided = new Map([
  ["assay", "index.js"],
  ["assay/ml", "ml.js"],
  ["tslab", "tslab.js"],
  ["fs", "fs.js"],
  ["node:fs", "fs.js"],
  ["fs/promises", "fs-promises.js"],
  ["node:fs/promises", "fs-promises.js"],
]);

export function resolveImport(specifier: string, importer: string): Resolved {
  const parent = pathToFileURL(importer);
  const own = provided.get(specifier);
  if (own) return { url: pathToFileURL(packagePath("dist", own)).href };
  if (/^(\.\.?(\/|$)|\/|file:)/.test(specifier))
    return { file: findFile(fileURLToPath(new URL(specifier, parent))) };
  // Assay's own dependencies, arquero among them, need no install beside a notebook.
  for (const from of [parent, import.meta.url]) {
    try {
      return { url: import.meta.resolve(specifier, from) };
    } catch (error) {
      if (!hasCode(error, "ERR_MODULE_NOT_FOUND")) throw error;
    }
  }
  const name = specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
  throw new AssayError(
    `The package "${name}" is not installed. Run \`npm install ${name}\` beside the notebook or above it.`,
  );
}

/** TypeScript lets an import leave the extension out, or say `.js` for a `.ts` file. */
function findFile(path: string): string {
  const candidates = [
    path,
    path.replace(/\.(m?)js$/, ".$1ts"),
    `${path}.ts`,
    `${path}.js`,
    `${path}/index.ts`,
  ];
  const found = candidates.find((candidate) => {
    try {
      return statSync(candidate).isFile();
    } catch {
      return false;
    }
  });
  if (found === undefined) throw new AssayError(`There is no module at ${path}.`);
  return realpathSync(found);
}
