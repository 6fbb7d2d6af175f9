// Builds dist/. With --no-types it skips the declarations, which take most of the time.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { writeNotices } from "./notices.js";
import { PAGE_OPTIONS } from "./page-options.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
rmSync("dist", { recursive: true, force: true });

/** Every command or kernel loads these, and Node takes far longer over their hundreds of files than over one. */
const INLINED =
  /^(@jridgewell\/trace-mapping|@jupyterlab\/services|acorn|acorn-walk|commander|magic-string|tinyglobby|yaml|zod)(\/|$)/;

/** Its parts float to releases that drop Node 20, and would warn on install. Inlined, they stay as tested. */
const FROZEN = "@aws-sdk/client-s3";

/** @type {import("esbuild").Plugin} */
const otherPackagesExternal = {
  name: "other packages are external",
  setup(builder) {
    builder.onResolve({ filter: /^[^./]/ }, ({ path, importer, kind }) => {
      const isInlined =
        kind === "entry-point" ||
        INLINED.test(path) ||
        path === FROZEN ||
        relative(".", importer).split(sep).includes("node_modules");
      return isInlined ? undefined : { path, external: true };
    });
  },
};

const main = await build({
  entryPoints: {
    index: "index.ts",
    ml: "kernels/ml/index.ts",
    bundle: "pipelines/cli/main.ts",
    "tree-worker": "ml/trees/worker.ts",
    kernel: "kernels/typescript/main.ts",
    lifeline: "kernels/typescript/lifeline.ts",
    tslab: "kernels/api/tslab.ts",
    "tslab-host": "kernels/jupyter/tslab-host.ts",
    jupyter: "kernels/jupyter/relay.ts",
    fs: "kernels/api/node/fs.ts",
    "fs-promises": "kernels/api/node/fs-promises.ts",
  },
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  splitting: true,
  plugins: [otherPackagesExternal],
  // The CommonJS among them require Node's own modules.
  banner: { js: 'const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);' },
  metafile: true,
  platform: "node",
  format: "esm",
  target: "node20.19",
  sourcemap: true,
  sourcesContent: false,
  logLevel: "warning",
});

const page = await build({
  ...PAGE_OPTIONS,
  entryPoints: { "report-page": "pipelines/views/report/main.tsx" },
  outdir: "dist",
});
writeNotices("dist/NOTICES.txt", [main, page]);

if (!process.argv.includes("--no-types")) {
  const tsc = "node_modules/typescript/bin/tsc";
  execFileSync(process.execPath, [tsc, "-p", "tsconfig.types.json"], { stdio: "inherit" });
}
