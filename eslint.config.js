import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import ts from "typescript-eslint";

const parts = ["extension", "pipelines", "kernels", "lakehouse", "ml", "notebooks"];

/** Imports run one way: a part may reach only itself, and the parts and single modules named here. */
function mayImport(part, allowed, modules = []) {
  const others = parts.filter((other) => other !== part && !allowed.includes(other));
  const pattern = {
    regex: `^(\\.\\./)+${modules.map((name) => `(?!${name}\\.js)`).join("")}(${others.join("|")})/`,
    message: `${part}/ may import ${allowed.join(", ") || "no other part"}.`,
  };
  return { files: [`${part}/**`], rules: { "no-restricted-imports": ["error", { patterns: [pattern] }] } };
}

export default defineConfig(
  globalIgnores(["**/dist/", "release/", "**/.cache/", "**/.assay/", "test/**/fixtures/"]),
  js.configs.recommended,
  ts.configs.strictTypeChecked,
  {
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      eqeqeq: ["error", "always", { null: "ignore" }],
      "no-nested-ternary": "error",
      "no-undef": "off", // The compiler knows the globals; this rule does not.
      "@typescript-eslint/no-confusing-void-expression": ["error", { ignoreArrowShorthand: true }],
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true, argsIgnorePattern: "^_" }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
    },
  },
  { files: ["test/**", "eslint.config.js"], extends: [ts.configs.disableTypeChecked] },
  // Numeric loops index typed arrays within bounds that the compiler cannot see.
  { files: ["ml/**"], rules: { "@typescript-eslint/no-non-null-assertion": "off" } },
  // VS Code declares `Disposable` and `TreeItem` as classes, and uses them as interfaces.
  { files: ["extension/**"], rules: { "@typescript-eslint/no-unsafe-class-instance-assignment": "off" } },
  mayImport("extension", ["pipelines", "kernels", "lakehouse"]),
  mayImport("pipelines", ["kernels", "lakehouse", "ml"]),
  mayImport("kernels", ["lakehouse", "ml"]),
  mayImport("lakehouse", []),
  mayImport("ml", [], ["lakehouse/error"]),
  mayImport("notebooks", []),
  mayImport("templates", []),
);
