// What a notebook and its modules get for `node:fs/promises`. See `fs.ts`.
import fs from "node:fs/promises";
import { noting } from "./noting.js";

export * from "node:fs/promises";

export const readFile = noting(fs.readFile);
export const readdir = noting(fs.readdir);

export default { ...fs, readFile, readdir };
