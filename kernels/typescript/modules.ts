// The user's own files are linked with `node:vm`. Node's module hooks would do too, but they take a thread that
// costs as much to start as the kernel, and every later import in the process has to wait for it.
import { readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import vm from "node:vm";
import { resolveImport } from "./resolve.js";
import type { SourceMaps } from "./source-maps.js";
import { transpile, type Transpiled } from "./transpile.js";

export type Namespace = Record<string, unknown>;

const load = createRequire(import.meta.url);

/** Loads what cells import: packages once for the process, and the user's own files once for each version. */
export class Modules {
  private version = 1;
  private readonly modules = new Map<string, Promise<vm.Module>>();
  /** When each loaded file was last changed. */
  private readonly loaded = new Map<string, number | undefined>();
  private readonly transpiled = new Map<string, Transpiled & { source: string }>();
  /** Two graphs that share a module cannot be linked at the same time. */
  private linking: Promise<unknown> = Promise.resolve();

  constructor(private readonly maps: SourceMaps) {}

  /** The user's own files that the current version has loaded. */
  get files(): string[] {
    const required = Object.keys(load.cache).filter(
      (file) => !file.includes("node_modules") && !file.endsWith(".node"),
    );
    return [...this.loaded.keys(), ...required];
  }

  async import(specifier: string, importer: string): Promise<Namespace> {
    const resolved = resolveImport(specifier, importer);
    if ("url" in resolved) return importPackage(resolved.url);
    const linked = this.linking.then(() => this.link(resolved.file));
    // A graph that failed halfway is of no use, even once its file is mended.
    this.linking = linked.catch(() => this.forget());
    const module = await linked;
    await module.evaluate();
    return module.namespace as Namespace;
  }

  /** Starts a new version if a loaded file was edited, and says whether it did. */
  refresh(): boolean {
    const edited = [...this.loaded].some(([file, time]) => changedAt(file) !== time);
    if (edited) this.forget();
    return edited;
  }

  forget(): void {
    for (const file of this.files) Reflect.deleteProperty(load.cache, file);
    this.loaded.clear();
    this.modules.clear();
    this.version++;
  }

  private async link(file: string): Promise<vm.Module> {
    const root = await this.moduleOf(file);
    if (root.status !== "unlinked") return root;
    await root.link(async (specifier, { identifier }) => {
      const resolved = resolveImport(specifier, fileURLToPath(identifier));
      const module = await ("url" in resolved
        ? importPackage(resolved.url).then(toModule)
        : this.moduleOf(resolved.file));
      if (module.status === "errored") throw module.error;
      return module;
    });
    return root;
  }

  private moduleOf(file: string): Promise<vm.Module> {
    const module = this.modules.get(file) ?? this.compile(file);
    this.modules.set(file, module);
    return module;
  }

  private async compile(file: string): Promise<vm.Module> {
    this.loaded.set(file, changedAt(file));
    const source = readFileSync(file, "utf8").replace(/^\uFEFF/, "");
    if (file.endsWith(".json")) return toModule({ default: JSON.parse(source) });
    if (!/\.(m?ts|mjs)$/.test(file) && isScript(source)) {
      const exports: unknown = load(file);
      return toModule({ ...(Object(exports) as Namespace), default: exports });
    }
    const url = pathToFileURL(file).href;
    const identifier = `${url}?version=${this.version}`;
    const known = this.transpiled.get(file);
    const { code, map } = known?.source === source ? known : await transpile(source, { file }, "module");
    this.transpiled.set(file, { source, code, map });
    this.maps.add(identifier, { file, line: 1, source, maps: () => [map] });
    const resolve = (specifier: string) => import.meta.resolve(specifier, url);
    return new vm.SourceTextModule(code, {
      identifier,
      initializeImportMeta: (meta) =>
        Object.assign(meta, { url, filename: file, dirname: dirname(file), resolve }),
      // Node takes a namespace here as well as a module.
      importModuleDynamically: (specifier) => this.import(specifier, file) as unknown as Promise<vm.Module>,
    });
  }
}

function importPackage(url: string): Promise<Namespace> {
  return (
    url.endsWith(".json") ? import(url, { with: { type: "json" } }) : import(url)
  ) as Promise<Namespace>;
}

/** It is evaluated at once: Node crashes if the garbage collector takes one that is linked and has yet to run. */
async function toModule(exports: Namespace): Promise<vm.Module> {
  const module = new vm.SyntheticModule(Object.keys(exports), function () {
    for (const [name, value] of Object.entries(exports)) this.setExport(name, value);
  });
  await module.link(() => module);
  await module.evaluate();
  return module;
}

/** Whether JavaScript has none of the syntax that only an ES module may have. */
function isScript(source: string): boolean {
  try {
    vm.compileFunction(source.replace(/^#!.*/, ""));
    return true;
  } catch {
    return false;
  }
}

function changedAt(file: string): number | undefined {
  return statSync(file, { throwIfNoEntry: false })?.mtimeMs;
}
