import { type Call, fill, type Rewrites } from "../rewrite.js";

const present = (list: string) => `list_filter(coalesce(${list}, []), lambda __x: __x IS NOT NULL)`;

/** `first` and `last`, as aggregates and over windows. */
function edge(side: "first" | "last") {
  return (call: Call) => {
    const [value = "", flag = ""] = call.args;
    const ignoresNulls = call.ignoresNulls || /^true$/i.test(flag);
    if (call.over.includes(" OVER "))
      return `${side}_value(${value}${ignoresNulls ? " IGNORE NULLS" : ""})${call.over}`;
    if (!ignoresNulls) return `${side}(${value})${call.over}`;
    const filter = call.over ? call.over.replace(/^ FILTER \(WHERE (.*)\)$/s, "($1) AND ") : "";
    return `${side}(${value}) FILTER (WHERE ${filter}${value} IS NOT NULL)`;
  };
}

export const aggregates: Rewrites = {
  count: (call) => {
    if (call.args.length < 2) return fill("count($distinct$*)$over", call);
    const allPresent = call.args.map((arg) => `${arg} IS NOT NULL`).join(" AND ");
    return `count(${call.distinct}CASE WHEN ${allPresent} THEN row(${call.args.join(", ")}) END)${call.over}`;
  },
  count_if: "count(CASE WHEN $1 THEN 1 END)$over",
  approx_count_distinct: (call) => `count(DISTINCT ${call.args[0] ?? ""})${call.over}`,
  "any some": "bool_or($1)$over",
  every: "bool_and($1)$over",
  "first first_value any_value": edge("first"),
  "last last_value": edge("last"),
  max_by: "arg_max_null($1, $2)$over",
  min_by: "arg_min_null($1, $2)$over",
  "collect_list array_agg": present("list($distinct$1)$over"),
  collect_set: present("list(DISTINCT $1)$over"),
  "listagg string_agg": (call) => {
    const [value = "", separator = "''"] = call.args;
    const [, order = "", over = call.over] =
      /^ WITHIN GROUP \((.*?)\)((?: FILTER | OVER ).*)?$/s.exec(call.over) ?? [];
    return `string_agg(${call.distinct}${value}, ${separator} ${order})${order && over === call.over ? "" : over}`;
  },
  median: "median(CAST($1 AS DOUBLE))$over",
  percentile: "quantile_cont(CAST($1 AS DOUBLE), $2)$over",
  "percentile_approx approx_percentile": (call) =>
    `quantile_disc(${call.args.slice(0, 2).join(", ")})${call.over}`,
  std: "stddev_samp($1)$over",
  try_sum: "sum($1)$over",
  try_avg: "avg($1)$over",
  kurtosis: "kurtosis_pop($1)$over",
  // DuckDB corrects for the size of the sample, and Spark does not.
  skewness: "(skewness($1)$over * (count($1)$over - 2) / sqrt(count($1)$over * (count($1)$over - 1)))",
  monotonically_increasing_id: "(row_number() OVER () - 1)",
};
