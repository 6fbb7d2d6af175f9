import { fileURLToPath } from "node:url";
import { AssayError, type DataFrame, dbutils } from "assay";
import { checkRules } from "./check.ts";
import { parseRules } from "./parse.ts";
import type { Rule } from "./rule.ts";

export const SHIPPED_RULES = fileURLToPath(new URL("../rules.yml", import.meta.url));

const MOST_BYTES = 256 * 1024;

/** The rules of a file, checked against the columns of `evidence`. An empty path stands for the shipped file. */
export async function loadRules(evidence: DataFrame, path: string): Promise<Rule[]> {
  const file = path || SHIPPED_RULES;
  const text = await dbutils.fs.head(file, MOST_BYTES + 1);
  if (Buffer.byteLength(text) > MOST_BYTES)
    throw new AssayError(`${file} is over 256 KiB, the limit for a rules file.`);
  if (/[\0\uFFFD]/.test(text)) throw new AssayError(`${file} is not UTF-8 text. Save it as UTF-8.`);
  const rules = parseRules(text, file);
  await checkRules(rules, evidence);
  return rules;
}
