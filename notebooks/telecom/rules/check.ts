// A rule's SQL is checked by the engine that will run it, and a failure is traced back to the rule's line.
import { AssayError, type DataFrame, sql } from "assay";
import { expressionOf, pointsOf } from "./points.ts";
import { checkNone, type Problem, type Rule } from "./rule.ts";

/** Reads no rows. Each condition must be true or false, and each formula a number. */
export async function checkRules(rules: Rule[], evidence: DataFrame): Promise<void> {
  const check = async (some: Rule[]) => {
    const selected = some.map((rule) => sql.fragment`${expressionOf(rule)} AS ${sql.id(rule.id)}`);
    // Beside a plain column, an aggregate such as sum(amount) is an error too.
    const columns = await sql`SELECT ${sql.join(selected, ", ")}, transaction_id FROM ${evidence}`.columns();
    for (const [i, { kind }] of some.entries()) {
      const type = JSON.stringify(columns[i]?.type);
      if (kind === "when" && type !== '"boolean"')
        throw new AssayError("`when` must be true or false, such as amount > 1000.");
      if (kind === "formula" && !/^"(byte|short|integer|long|float|double|decimal)/.test(type)) {
        throw new AssayError("`formula` must be a number, such as amount * 0.01.");
      }
    }
  };
  await blame(
    rules,
    evidence,
    () => check(rules),
    (rule) => check([rule]),
  );
}

/** Does work that applies the rules. If a value makes it fail, the error names the rule. */
export function blamingRules<T>(rules: Rule[], evidence: DataFrame, work: () => Promise<T>): Promise<T> {
  return blame(rules, evidence, work, (rule) =>
    sql`SELECT max(CAST(${pointsOf(rule)} AS DECIMAL(18, 2))) FROM ${evidence}`.collect(),
  );
}

async function blame<T>(
  rules: Rule[],
  evidence: DataFrame,
  work: () => Promise<T>,
  tryAlone: (rule: Rule) => Promise<unknown>,
): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof AssayError)) throw error;
    await evidence.columns(); // A missing table is no rule's fault.
    const problems: Problem[] = [];
    for (const rule of rules) {
      await tryAlone(rule).catch((cause: unknown) => {
        if (!(cause instanceof AssayError)) throw cause;
        const [why = ""] = cause.message.split("\n");
        problems.push({ place: rule.place, message: `The rule ${rule.id} cannot be applied. ${why}` });
      });
    }
    checkNone(problems);
    throw error;
  }
}
