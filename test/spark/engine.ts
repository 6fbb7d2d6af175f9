import { openEngine } from "../../lakehouse/engine.js";
import { openLakehouse } from "../support/lakehouse.js";

/** The server that `npm run test:spark` has started. */
export const SPARK = process.env.ASSAY_TEST_SPARK;

let engine;

export async function openOnSpark(options = {}) {
  return openLakehouse({ ...options, engine: await (engine ??= openEngine({ engine: SPARK })) });
}
