import { createRequire } from "node:module";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { AssayError } from "../../lakehouse/error.js";
import { didYouMean } from "../../lakehouse/suggest.js";
import * as tslab from "../api/tslab.js";
import { type CellRuntime, compileCell } from "./compile.js";
import { blame } from "./failure.js";
import type { Import } from "./imports.js";
import type { Modules, Namespace } from "./modules.js";
import { Scope } from "./scope.js";
import { maybeFrame, type Script, type SourceMaps } from "./source-maps.js";
import { guardEach, Waits } from "./waits.js";

export interface Source {
  file: string;
  line: number;
  source: string;
}

let cellsCompiled = 0;

/** Runs TypeScript cells in one shared scope. */
export class Evaluator {
  readonly waits = new Waits();
  private readonly scope: Scope;
  /** How to bind each imported name again, for when its module is edited. */
  private readonly imported = new Map<string, () => Promise<void>>();
  private importsAreStale = false;

  constructor(
    file: string,
    private readonly modules: Modules,
    private readonly maps: SourceMaps,
  ) {
    const load = createRequire(file);
    const require = Object.assign((name: string): unknown => (name === "tslab" ? tslab : load(name)), load);
    this.scope = new Scope({ require });
  }

  /** Gives the value of the cell's last expression. */
  async evaluate(source: Source): Promise<unknown> {
    const cell = await this.waits.guard(compileCell(source.source, source));
    const url = `assay-cell-${++cellsCompiled}`;
    const withoutTypes: Script = { ...source, maps: () => [cell.typesMap] };
    this.maps.add(url, { ...source, maps: () => [cell.codeMap(), cell.typesMap] });
    const runtime = this.createRuntime(withoutTypes);

    // Names that this cell binds anew need no reload, and may be ones that the edit removed.
    const importedNames = cell.imports.flatMap(({ bindings }) => bindings.map(({ local }) => local));
    for (const name of [...cell.declares, ...importedNames]) this.imported.delete(name);
    await this.waits.guard(this.reloadEditedImports());
    for (const found of cell.imports) {
      await runtime.wait(this.bind(found, source.file), found.position.line, found.position.column);
    }

    this.scope.declare(cell.declares);
    const run = this.scope.evaluate(`${cell.code}\n//# sourceURL=${url}`, cell.mentions);
    return (run as (runtime: CellRuntime) => Promise<unknown>)(runtime);
  }

  dispose(): void {
    this.waits.stop();
    this.scope.dispose();
    this.modules.forget();
  }

  private createRuntime(script: Script): CellRuntime {
    const { file } = script;
    const wait: CellRuntime["wait"] = (value, line, column) =>
      this.waits.guard(value).catch((error: unknown) => {
        throw blame(error, () => maybeFrame(script, line, column));
      });
    return {
      import: (specifier) => this.modules.import(specifier, file),
      meta: { url: pathToFileURL(file).href, dirname: dirname(file), filename: file },
      name: (declared, name) => Object.defineProperty(declared, "name", { value: name }),
      wait,
      each: (values, line, column) => guardEach(values, (step) => wait(step, line, column)),
    };
  }

  private async bind(found: Import, importer: string): Promise<void> {
    const namespace = await this.modules.import(found.specifier, importer);
    for (const binding of found.bindings) {
      const { local, imported } = binding;
      this.scope.link(local, () =>
        imported === undefined ? namespace : readExport(namespace, imported, found),
      );
      this.imported.set(local, () => this.bind({ ...found, bindings: [binding] }, importer));
    }
  }

  private async reloadEditedImports(): Promise<void> {
    if (this.modules.refresh()) this.importsAreStale = true;
    if (!this.importsAreStale) return;
    for (const rebind of [...this.imported.values()]) await rebind();
    this.importsAreStale = false;
  }
}

/** A missing export is an error only once it is used, because the name may be a type's. */
function readExport(namespace: Namespace, name: string, { specifier }: Import): unknown {
  if (name in namespace) return namespace[name];
  const commonJs = Object(namespace.default) as Namespace;
  if (name in commonJs) return commonJs[name];
  throw new AssayError(
    `"${specifier}" has no export named "${name}".${didYouMean(name, Object.keys(namespace))}`,
  );
}
