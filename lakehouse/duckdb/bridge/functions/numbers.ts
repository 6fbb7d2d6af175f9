// Arithmetic, conditions and conversions.
import { parseType } from "../../../sql/types.js";
import { cast } from "../cast.js";
import type { Rewrites } from "../rewrite.js";

/** DuckDB fails where Spark gives null. */
const positive = (value: string) => `CASE WHEN ${value} > 0 THEN ${value} END`;

export const numbers: Rewrites = {
  "if iff": "CASE WHEN $1 THEN $2 ELSE $3 END",
  "nvl ifnull": "coalesce($1, $2)",
  nvl2: "CASE WHEN $1 IS NOT NULL THEN $2 ELSE $3 END",
  isnull: "($1 IS NULL)",
  isnotnull: "($1 IS NOT NULL)",
  equal_null: "($1 IS NOT DISTINCT FROM $2)",
  nullifzero: "nullif($1, 0)",
  zeroifnull: "coalesce($1, 0)",
  isnan: "coalesce(isnan(CAST($1 AS DOUBLE)), false)",
  nanvl: "CASE WHEN isnan(CAST($1 AS DOUBLE)) THEN $2 ELSE $1 END",
  raise_error: "error($1)",
  assert_true: [
    "CASE WHEN $1 THEN NULL ELSE error('An assertion failed.') END",
    "CASE WHEN $1 THEN NULL ELSE error($2) END",
  ],
  "tinyint smallint int bigint float double decimal string boolean binary date timestamp": ({ name, args }) =>
    cast(args.join(", "), parseType(name)),

  round: ["spark_round($1, 0, $1)", "spark_round($1, $2, $1)"],
  bround: ["round_even($1, 0)", "round_even($1, $2)"],
  floor: ["CAST(floor($1) AS BIGINT)", "(floor($1 * pow(10, $2)) / pow(10, $2))"],
  "ceil ceiling": ["CAST(ceil($1) AS BIGINT)", "(ceil($1 * pow(10, $2)) / pow(10, $2))"],
  rint: "round_even(CAST($1 AS DOUBLE), 0)",
  "sign signum": "CAST(sign($1) AS DOUBLE)",
  negative: "(- $1)",
  positive: "($1)",
  mod: "($1 % $2)",
  pmod: "CASE WHEN $1 % $2 < 0 THEN ($1 % $2 + $2) % $2 ELSE $1 % $2 END",
  sqrt: "sqrt(CASE WHEN $1 < 0 THEN CAST('NaN' AS DOUBLE) ELSE $1 END)",
  ln: `ln(${positive("$1")})`,
  log: [`ln(${positive("$1")})`, `(ln(${positive("$2")}) / ln(${positive("$1")}))`],
  log2: `log2(${positive("$1")})`,
  log10: `log10(${positive("$1")})`,
  log1p: `ln(${positive("(1 + CAST($1 AS DOUBLE))")})`,
  expm1: "(exp($1) - 1)",
  e: "exp(1)",
  hypot: "sqrt(pow($1, 2) + pow($2, 2))",
  try_divide: "($1 / nullif($2, 0))",
  try_mod: "($1 % nullif($2, 0))",
  try_add: "TRY($1 + $2)",
  try_subtract: "TRY($1 - $2)",
  try_multiply: "TRY($1 * $2)",
  shiftleft: "($1 << $2)",
  shiftright: "($1 >> $2)",
  width_bucket:
    "CAST(greatest(0, least($4 + 1, floor($4 * (CAST($1 AS DOUBLE) - $2) / ($3 - $2)) + 1)) + 0 * $1 AS BIGINT)",
  "rand random": () => "random()",
  randn: () => "(sqrt(-2 * ln(1 - random())) * cos(2 * pi() * random()))",
  uuid: "CAST(uuid() AS VARCHAR)",
};
