import { transform, type TransformFailure } from "esbuild";
import type { Place } from "../../lakehouse/error.js";

export interface Transpiled {
  code: string;
  /** A source map, as JSON. */
  map: string;
}

/** A mistake that the compiler found. The line counts from the start of the file. */
export class CompileError extends SyntaxError {
  constructor(
    message: string,
    readonly place: Required<Place>,
  ) {
    super(message);
  }
}

/**
 * Removes the types from source that starts at `place`. A cell keeps the imports that it does not use,
 * because a later cell may.
 */
export async function transpile(source: string, place: Place, kind: "cell" | "module"): Promise<Transpiled> {
  try {
    return await transform(source, {
      loader: "ts",
      target: `node${process.versions.node}`,
      supported: { "import-attributes": true },
      charset: "utf8",
      sourcemap: "external",
      sourcesContent: false,
      tsconfigRaw: { compilerOptions: { verbatimModuleSyntax: kind === "cell" } },
    });
  } catch (error) {
    const [first] = (error as Partial<TransformFailure>).errors ?? [];
    if (!first?.location) throw error;
    const line = (place.line ?? 1) + first.location.line - 1;
    throw new CompileError(first.text, { file: place.file, line, column: first.location.column + 1 });
  }
}
