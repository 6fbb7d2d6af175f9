/**
 * How esbuild bundles code for a browser: whole, since every page must work offline.
 * @type {import("esbuild").BuildOptions}
 */
export const PAGE_OPTIONS = {
  bundle: true,
  minify: true,
  metafile: true,
  format: "esm",
  target: "es2023",
  loader: { ".css": "text" },
  logLevel: "warning",
};
