// What a notebook and its modules get for `node:fs`: the module itself, with what they read noted for lineage.
import fs from "node:fs";
import { noting } from "./noting.js";

export * from "node:fs";

// Importing `fs-promises.ts` would move it into a shared chunk, where the bundler loses its `export *`.
export const promises = {
  ...fs.promises,
  readFile: noting(fs.promises.readFile),
  readdir: noting(fs.promises.readdir),
};

export const readFile = noting(fs.readFile);
export const readFileSync = noting(fs.readFileSync);
export const readdirSync = noting(fs.readdirSync);
export const createReadStream = noting(fs.createReadStream);

export default { ...fs, promises, readFile, readFileSync, readdirSync, createReadStream };
