// A file of its own, so that it can be loaded on demand: a dynamic import of bundled CommonJS has no named exports.
export { KernelConnection } from "@jupyterlab/services/lib/kernel/default.js";
