import { existsSync, readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, sep } from "node:path";
import ts from "typescript";
import { packagePath } from "../package.js";
import { NotebookModule } from "./module.js";
import type { NotebookText } from "./questions.js";

const toCompilerPath = (path: string) => path.split(sep).join("/");
/** Brings in the API's globals, which its entry point declares. */
const ownFile = toCompilerPath(packagePath("notebook-globals.d.ts"));

/** What the language service sees: whichever notebook was last asked about. Parsed libraries are kept. */
class Compiler implements ts.LanguageServiceHost {
  file = "";
  private text = "";
  private version = 0;
  private options: ts.CompilerOptions = {};

  show(path: string, text: string): void {
    const file = toCompilerPath(`${path}.cells.mts`);
    if (file !== this.file || text !== this.text) this.version++;
    this.options = findOptions(dirname(path));
    this.file = file;
    this.text = text;
  }

  getCompilationSettings = () => this.options;
  getScriptFileNames = () => [this.file, ownFile];
  getCurrentDirectory = () => dirname(this.file);
  getDefaultLibFileName = ts.getDefaultLibFilePath;
  useCaseSensitiveFileNames = () => ts.sys.useCaseSensitiveFileNames;
  fileExists = (file: string) => ts.sys.fileExists(file);
  readDirectory = ts.sys.readDirectory.bind(ts.sys);
  getDirectories = ts.sys.getDirectories.bind(ts.sys);
  realpath = ts.sys.realpath?.bind(ts.sys);

  readFile(file: string): string | undefined {
    if (file === this.file) return this.text;
    return file === ownFile ? 'import "assay";' : ts.sys.readFile(file);
  }

  getScriptVersion(file: string): string {
    return String(file === this.file ? this.version : statSync(file, { throwIfNoEntry: false })?.mtimeMs);
  }

  getScriptSnapshot(file: string): ts.IScriptSnapshot | undefined {
    const text = this.readFile(file);
    return text === undefined ? undefined : ts.ScriptSnapshot.fromString(text);
  }

  /** As in a running cell, a package that the notebook's folder lacks is looked for among Assay's own. */
  resolveModuleNameLiterals(names: readonly ts.StringLiteralLike[], from: string) {
    const resolve = (name: string, file: string) => ts.resolveModuleName(name, file, this.options, ts.sys);
    return names.map(({ text }) => {
      const near = resolve(text, from);
      return near.resolvedModule || text.startsWith(".") ? near : resolve(text, ownFile);
    });
  }
}

/** The strictness of the nearest `tsconfig.json`, with modules as the kernel loads them. */
function findOptions(folder: string): ts.CompilerOptions {
  const config = ts.findConfigFile(folder, (file) => ts.sys.fileExists(file));
  const host = { ...ts.sys, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic: () => undefined };
  const own =
    config === undefined ? undefined : ts.getParsedCommandLineOfConfigFile(config, {}, host)?.options;
  const nodeTypes = createRequire(packagePath("package.json")).resolve("@types/node/package.json");
  return {
    ...(own ?? { strict: true, noImplicitAny: false, useUnknownInCatchVariables: false }),
    target: ts.ScriptTarget.ES2023,
    lib: ["lib.es2023.d.ts"],
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    moduleDetection: ts.ModuleDetectionKind.Force,
    paths: { ...own?.paths, ...findEntryPoints() },
    types: ["node"],
    typeRoots: [dirname(dirname(nodeTypes))],
    allowJs: true,
    allowImportingTsExtensions: true,
    resolveJsonModule: true,
    noEmit: true,
    noUnusedLocals: false,
    skipLibCheck: true,
  };
}

/** The declarations of `assay` and its subpaths. A checkout that was built without them has their source. */
function findEntryPoints(): Record<string, string[]> {
  const manifest = JSON.parse(readFileSync(packagePath("package.json"), "utf8")) as {
    exports: Record<string, { types?: string }>;
  };
  const entries = Object.entries(manifest.exports).flatMap(([subpath, { types }]) => {
    if (types === undefined) return [];
    const files = [types, types.replace("dist/types/", "").replace(/\.d\.ts$/, ".ts")];
    return [[`assay${subpath.slice(1)}`, files.map((file) => packagePath(file)).filter(existsSync)] as const];
  });
  return Object.fromEntries(entries);
}

const compiler = new Compiler();
const service = ts.createLanguageService(compiler);

/** Puts a notebook before the compiler. */
export function load(notebook: NotebookText, focus?: number) {
  const module = new NotebookModule(notebook, focus);
  compiler.show(notebook.path, module.text);
  return { service, file: compiler.file, module };
}
