import ts from "typescript";

/** What one cell's TypeScript says when read alone. */
export interface Outline {
  declared: string[];
  imported: string[];
  /** Each import's module name, with where that text starts. */
  specifiers: { text: string; start: number }[];
  syntaxErrors: readonly ts.Diagnostic[];
}

const MAX_REMEMBERED = 500;
const outlines = new Map<string, Outline>();

export function outline(source: string): Outline {
  if (outlines.size > MAX_REMEMBERED) outlines.clear();
  const known = outlines.get(source) ?? read(source);
  outlines.set(source, known);
  return known;
}

function read(source: string): Outline {
  const { statements } = ts.createSourceFile("cell.ts", source, ts.ScriptTarget.Latest);
  const imports = statements.filter(ts.isImportDeclaration);
  const compilerOptions = {
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.Preserve,
    moduleDetection: ts.ModuleDetectionKind.Force,
  };
  return {
    declared: statements.flatMap(findDeclared),
    imported: imports.flatMap(findImported),
    specifiers: imports
      .map(({ moduleSpecifier }) => moduleSpecifier)
      .filter(ts.isStringLiteral)
      .map(({ text, end }) => ({ text, start: end - 1 - text.length })),
    syntaxErrors: ts.transpileModule(source, { compilerOptions, reportDiagnostics: true }).diagnostics ?? [],
  };
}

function findDeclared(statement: ts.Statement): string[] {
  if (ts.isVariableStatement(statement)) {
    return statement.declarationList.declarations.flatMap(({ name }) => findBound(name));
  }
  const { name } = statement as Partial<ts.DeclarationStatement>;
  return name && ts.isIdentifier(name) ? [name.text] : [];
}

function findBound(name: ts.BindingName): string[] {
  if (ts.isIdentifier(name)) return [name.text];
  return [...name.elements].filter(ts.isBindingElement).flatMap((element) => findBound(element.name));
}

function findImported({ importClause }: ts.ImportDeclaration): string[] {
  const bindings = importClause?.namedBindings;
  const named = bindings && (ts.isNamespaceImport(bindings) ? [bindings] : bindings.elements);
  return [importClause, ...(named ?? [])].flatMap((node) => node?.name?.text ?? []);
}
