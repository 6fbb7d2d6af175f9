import { readFileSync, statSync } from "node:fs";
import { createRequire, isBuiltin, register } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { MessageChannel } from "node:worker_threads";
import { AssayError, hasCode, messageOf } from "../../lakehouse/error.js";
import { packagePath } from "../package.js";
import type { HookData, SourceRequest } from "./hooks.js";
import type { SourceMaps } from "./source-maps.js";
import { transpile } from "./transpile.js";

export type Namespace = Record<string, unknown>;

const { cache } = createRequire(import.meta.url);

const distUrl = (name: string) => pathToFileURL(packagePath("dist", name)).href;

/** Loads what cells import: packages once for the process, and the user's own files once for each version. */
export class Modules {
  private version = 1;
  private hooked = false;
  private failure?: unknown;
  /** When each loaded file was last changed. */
  private readonly loaded = new Map<string, number | undefined>();
  private readonly provided: Record<string, string> = {
    assay: distUrl("index.js"),
    "assay/ml": distUrl("ml.js"),
    tslab: distUrl("tslab.js"),
    fs: distUrl("fs.js"),
    "node:fs": distUrl("fs.js"),
    "fs/promises": distUrl("fs-promises.js"),
    "node:fs/promises": distUrl("fs-promises.js"),
  };

  constructor(private readonly maps: SourceMaps) {}

  /** The user's own files that the current version has loaded. */
  get files(): string[] {
    const required = Object.keys(cache).filter(
      (file) => !file.includes("node_modules") && !file.endsWith(".node"),
    );
    return [...this.loaded.keys(), ...required];
  }

  async import(specifier: string, importer: string): Promise<Namespace> {
    // Starting the hooks' thread takes as long as starting the kernel, so it waits until something needs it.
    const provided = Object.hasOwn(this.provided, specifier) ? this.provided[specifier] : undefined;
    if (provided ?? isBuiltin(specifier)) return (await import(provided ?? specifier)) as Namespace;
    this.hook();
    const parent = `${pathToFileURL(importer).href}?version=${this.version}`;
    try {
      return (await import(`assay-cell:${JSON.stringify([specifier, parent])}`)) as Namespace;
    } catch (error) {
      const cause = this.failure ?? error;
      if (this.failure || hasCode(error, "ERR_MODULE_NOT_FOUND")) this.forget(); // Node remembers failures too.
      throw hasCode(cause, "ERR_MODULE_NOT_FOUND") ? describeMissing(cause) : cause;
    }
  }

  /** Starts a new version if a loaded file was edited, and says whether it did. */
  refresh(): boolean {
    const edited = [...this.loaded].some(([file, time]) => changedAt(file) !== time);
    if (edited) this.forget();
    return edited;
  }

  forget(): void {
    for (const file of this.files) Reflect.deleteProperty(cache, file);
    this.loaded.clear();
    this.failure = undefined;
    this.version++;
  }

  private hook(): void {
    if (this.hooked) return;
    this.hooked = true;
    const { port1, port2 } = new MessageChannel();
    port1.on("message", ({ url, reply }: SourceRequest) => {
      void this.compile(url)
        .catch((error: unknown) => {
          this.failure = error;
          return "throw new SyntaxError();";
        })
        .then((source) => reply.postMessage(source));
    });
    port1.unref();
    register<HookData>(distUrl("hooks.js"), {
      data: { port: port2, provided: this.provided },
      transferList: [port2],
    });
  }

  private async compile(url: string): Promise<string | null> {
    const file = fileURLToPath(url);
    this.loaded.set(file, changedAt(file));
    if (!/\.(m?ts|json)$/.test(file)) return null;
    const source = readFileSync(file, "utf8").replace(/^\uFEFF/, "");
    if (file.endsWith(".json")) return `export default JSON.parse(${JSON.stringify(source)});`;
    const { code, map } = await transpile(source, { file }, "module");
    this.maps.add(url, { file, line: 1, source, maps: () => [map] });
    return code;
  }
}

function changedAt(file: string): number | undefined {
  return statSync(file, { throwIfNoEntry: false })?.mtimeMs;
}

function describeMissing(cause: unknown): AssayError {
  const [, kind, name = ""] =
    /^Cannot find (package|module) '(.*)' imported from/.exec(messageOf(cause)) ?? [];
  if (kind === "package") {
    return new AssayError(
      `The package "${name}" is not installed. Run \`npm install ${name}\` beside the notebook or above it.`,
      { cause },
    );
  }
  return new AssayError(kind ? `There is no module at ${name}.` : messageOf(cause), { cause });
}
