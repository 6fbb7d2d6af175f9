import type { AnyNode, Pattern, Program, VariableDeclaration } from "acorn";
import { ancestor } from "acorn-walk";
import type MagicString from "magic-string";

/**
 * Turns a cell's top-level declarations into assignments, so that they act on the notebook's scope.
 * Returns the names that the scope must hold.
 */
export function assignDeclarations(program: Program, output: MagicString): string[] {
  const names = new Set<string>();
  const isTopLevel = (parent?: AnyNode) => parent === program || parent?.type.startsWith("Export");

  ancestor(program, {
    VariableDeclaration(node, _, ancestors) {
      const parent = ancestors.at(-2);
      const hoists = node.kind === "var" && !ancestors.some(({ type }) => /Function|StaticBlock/.test(type));
      if (!hoists && !isTopLevel(parent)) return;
      for (const { id, init } of node.declarations) {
        if (id.type === "Identifier" && init && !names.has(id.name)) forgetEarlierEnum(id.name, init, output);
        for (const name of findNames(id)) names.add(name);
      }
      assignVariables(node, parent, output);
    },
    FunctionDeclaration({ id }, _, ancestors) {
      if (!id || !isTopLevel(ancestors.at(-2))) return;
      names.add(id.name);
      // It stays a declaration so that it is hoisted, under another name so that it hides nothing.
      output.appendRight(id.start, "__assay_");
      output.prepend(`${id.name} = __assay.name(__assay_${id.name}, "${id.name}");`);
    },
    ClassDeclaration({ id, start, end }, _, ancestors) {
      if (!id || !isTopLevel(ancestors.at(-2))) return;
      names.add(id.name);
      output.prependRight(start, `${id.name} = `).appendLeft(end, ";");
    },
  });
  return [...names];
}

function assignVariables(node: VariableDeclaration, parent: AnyNode | undefined, output: MagicString): void {
  const [first, last] = [node.declarations[0], node.declarations.at(-1)];
  if (!first || !last) return;
  output.remove(node.start, first.start);
  if (parent && "left" in parent && parent.left === node) return; // for (var x of …)
  for (const { init, end } of node.declarations) {
    if (!init && node.kind !== "var") output.appendLeft(end, " = undefined");
  }
  output.prependRight(first.start, "void (").appendLeft(last.end, ")");
}

/** An enum compiles to `(…)(E || {})`, which would keep the members that it had in an earlier cell. */
function forgetEarlierEnum(name: string, init: AnyNode, output: MagicString): void {
  if (init.type !== "CallExpression" || init.callee.type !== "ArrowFunctionExpression") return;
  const [argument] = init.arguments;
  if (argument && output.original.slice(argument.start, argument.end) === `${name} || {}`) {
    output.update(argument.start, argument.end, "{}");
  }
}

function findNames(pattern: Pattern | null): string[] {
  switch (pattern?.type) {
    case "Identifier":
      return [pattern.name];
    case "ObjectPattern":
      return pattern.properties.flatMap((part) => findNames(part.type === "Property" ? part.value : part));
    case "ArrayPattern":
      return pattern.elements.flatMap(findNames);
    case "AssignmentPattern":
      return findNames(pattern.left);
    case "RestElement":
      return findNames(pattern.argument);
    default:
      return [];
  }
}
