import { existsSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { globSync, isDynamicPattern } from "tinyglobby";
import { merge } from "./merge.js";
import { type Problems, shortPlace } from "./problems.js";
import { entriesOf, keyPlaceOf, maybeAt, maybeText, type Tree } from "./tree.js";
import { maybeReadYaml } from "./yaml.js";

/** The bundle file merged with all that it includes. `files` gets each file that was read. */
export function maybeReadAll(file: string, files: string[], problems: Problems): Tree | undefined {
  files.push(file);
  const own = maybeReadYaml(file, problems);
  let tree: Tree | undefined = own;
  const patterns = maybeAt(own, "include");
  for (const pattern of patterns?.kind === "list" ? patterns.items : []) {
    for (const included of findIncluded(pattern, problems)) {
      if (files.includes(included)) continue;
      const more = maybeReadAll(included, files, problems);
      if (tree && more) checkJobsAreNew(tree, more, problems);
      tree = tree && more && merge(tree, more);
    }
  }
  if (patterns && tree?.kind === "mapping") tree.entries.set("include", patterns);
  return tree;
}

function findIncluded(node: Tree, problems: Problems): string[] {
  const pattern = maybeText(node);
  if (!pattern) return [];
  const cwd = dirname(node.place.file);
  const path = resolve(cwd, pattern);
  if (existsSync(path) && statSync(path).isFile()) return [path];
  if (!isDynamicPattern(pattern)) {
    problems.error(node.place, `There is no file "${pattern}" to include.`);
    return [];
  }
  const found = globSync(pattern, { cwd, ignore: ["**/node_modules/**"], expandDirectories: false });
  return found
    .filter((file) => /\.(ya?ml|json)$/i.test(file))
    .sort()
    .map((file) => resolve(cwd, file));
}

function checkJobsAreNew(tree: Tree, more: Tree, problems: Problems): void {
  const added = entriesOf(more, "resources", "jobs");
  for (const [key, job] of added) {
    const earlier = maybeAt(tree, "resources", "jobs", key);
    if (!earlier) continue;
    problems.error(
      keyPlaceOf(job),
      `The job "${key}" is defined twice. The first is at ${shortPlace(keyPlaceOf(earlier))}.`,
    );
    added.delete(key);
  }
}
