// Rules, as SQL. Each has a column, `points_<id>`, and the rest is worked out from those columns.
import { createDataFrame, type DataFrame, type Fragment, sql } from "assay";
import { mitigations, type Rule } from "./rule.ts";

export function columnOf({ id }: { id: string }): Fragment {
  return sql.id(`points_${id}`);
}

/** The line break ends a comment that the rule may end with. */
export function expressionOf(rule: Rule): Fragment {
  return sql.raw(`(${rule.sql}\n)`);
}

/** Never null. A formula is rounded past its last real digit, so that 80 × 0.15 ties with 12. */
export function pointsOf(rule: Rule): Fragment {
  const expression = expressionOf(rule);
  if (rule.kind === "when")
    return sql.fragment`CAST(CASE WHEN ${expression} THEN ${rule.points} ELSE 0 END AS DOUBLE)`;
  const points = sql.fragment`round(coalesce(CAST(${expression} AS DOUBLE), 0), 9)`;
  return rule.maxPoints === undefined ? points : sql.fragment`least(${points}, ${rule.maxPoints})`;
}

export function pointColumns(rules: Rule[]): Fragment {
  return sql.join(
    rules.map((rule) => sql.fragment`${pointsOf(rule)} AS ${columnOf(rule)}`),
    ", ",
  );
}

export function pointNames(rules: Rule[]): Fragment {
  return sql.join(rules.map(columnOf), ", ");
}

/** To two decimals, with a half rounded up. The nudge makes 4.99499999… the 4.995 that it stands for. */
export function totalPoints(rules: Rule[]): Fragment {
  return sql.fragment`CAST(floor(${sumOf(rules)} * 100 + 0.5000001) * 0.01 AS DECIMAL(18, 2))`;
}

export function mostPoints(rules: Rule[]): Fragment {
  return sql.fragment`greatest(0, ${pointNames(rules)})`;
}

/** The reason of the first rule that gave `most` points. Null where no rule gave any. */
export function strongestReason(rules: Rule[], most: Fragment): Fragment {
  const cases = rules.map((rule) => sql.fragment`WHEN ${columnOf(rule)} THEN ${rule.reason}`);
  return sql.fragment`CASE ${most} WHEN 0 THEN NULL ${sql.join(cases, " ")} END`;
}

/** The root cause whose rules gave the most points. With no sign of a third party, it is the customer. */
export function likeliestCause(rules: Rule[]): Fragment {
  const causes = Object.keys(mitigations);
  const sums = causes.map((cause) => sumOf(rules.filter(({ rootCause }) => rootCause === cause)));
  const cases = sums.map((sum, i) => sql.fragment`WHEN ${sum} THEN ${causes[i] ?? null}`);
  return sql.fragment`CASE greatest(${sql.join(sums)}) ${sql.join(cases, " ")} END`;
}

export function mitigationOf(cause: Fragment): Fragment {
  const cases = Object.entries(mitigations).map(
    ([name, action]) => sql.fragment`WHEN ${name} THEN ${action}`,
  );
  return sql.fragment`CASE ${cause} ${sql.join(cases, " ")} END`;
}

/** What a decision is later explained and replayed from, whatever has become of the file. */
export function toRulesTable(rules: Rule[]): DataFrame {
  const rows = rules.map((rule, i) => ({
    position: i + 1,
    id: rule.id,
    reason: rule.reason,
    kind: rule.kind,
    expression: rule.sql,
    points: rule.kind === "when" ? rule.points : rule.maxPoints,
    root_cause: rule.rootCause,
  }));
  return createDataFrame(rows, { position: "int", points: "double" });
}

function sumOf(rules: Rule[]): Fragment {
  return rules.length === 0 ? sql.fragment`0` : sql.fragment`(${sql.join(rules.map(columnOf), " + ")})`;
}
