import type { ImportDeclaration, Position, Program } from "acorn";
import { simple } from "acorn-walk";
import type MagicString from "magic-string";

export interface Import {
  specifier: string;
  /** `imported` is absent for `* as local`. */
  bindings: { local: string; imported?: string }[];
  position: Position;
}

/** Takes the module syntax out of a cell, which runs as a function, and returns its static imports. */
export function extractImports(program: Program, output: MagicString): Import[] {
  simple(program, {
    ImportExpression: ({ start }) => void output.update(start, start + "import".length, "__assay.import"),
    MetaProperty({ meta, start, end }) {
      if (meta.name === "import") output.update(start, end, "__assay.meta");
    },
  });

  const imports: Import[] = [];
  for (const node of program.body) {
    if (node.type === "ImportDeclaration") imports.push(readImport(node));
    if (!/^(Import|Export)/.test(node.type)) continue;
    // A cell's names are all shared already, so `export` has nothing to add.
    const kept = "declaration" in node ? node.declaration : undefined;
    const isBareValue =
      kept && !("declarations" in kept) && !(kept.type.endsWith("Declaration") && "id" in kept && kept.id);
    output.update(node.start, kept?.start ?? node.end, isBareValue ? "void " : ";");
    if (isBareValue) output.appendLeft(node.end, ";");
  }
  return imports;
}

function readImport({ source, specifiers, loc }: ImportDeclaration): Import {
  const bindings = specifiers.map((specifier) => {
    const local = specifier.local.name;
    if (specifier.type === "ImportNamespaceSpecifier") return { local };
    if (specifier.type === "ImportDefaultSpecifier") return { local, imported: "default" };
    const { imported } = specifier;
    return { local, imported: imported.type === "Identifier" ? imported.name : String(imported.value) };
  });
  return { specifier: String(source.value), bindings, position: loc?.start ?? { line: 1, column: 0 } };
}
