// What depends on a value's type is left to macros, which DuckDB chooses among by the types of their arguments.
// A typed parameter converts its value, so some take the value a second time, as a `witness` that only chooses.
import type { DuckDBConnection } from "@duckdb/node-api";

/** Spark rounds a double's shortest decimal form, so a double that is nearest to a tie counts as that tie. */
const below = "floor(abs(x) * pow(10, n))";
const halfUp = `sign(x) * (${below} + CAST(abs(x) >= (${below} + 0.5) / pow(10, n) AS INTEGER)) / pow(10, n) + 0`;

const definitions: Record<string, string> = {
  // The replacement is a dot that only looks like one: Spark refuses '12.7' as an integer, and DuckDB would round it.
  spark_whole: `(x VARCHAR) AS replace(x, '.', '\u2024'), (x BOOLEAN) AS x,
    (x TIMESTAMP) AS floor(epoch(x)), (x) AS trunc(x)`,
  spark_instant: `(x VARCHAR) AS x, (x TIMESTAMP) AS x, (x DATE) AS x, (x TIMESTAMPTZ) AS x,
    (x DOUBLE) AS make_timestamp(CAST(x * 1000000 AS BIGINT))`,
  spark_round: `(x, n, witness DOUBLE) AS ${halfUp}, (x, n, witness DECIMAL(38, 0)) AS round(x, n),
    (x, n, witness HUGEINT) AS round(x, n), (x, n, witness VARCHAR) AS round(CAST(x AS DOUBLE), n)`,
  spark_scaled: `(x, n, witness DOUBLE) AS ${halfUp}, (x, n, witness DECIMAL(38, 0)) AS x,
    (x, n, witness HUGEINT) AS x, (x, n, witness VARCHAR) AS x, (x, n, witness) AS x`,
  spark_like: "(x, witness DATE) AS CAST(x AS DATE), (x, witness) AS x",
  spark_item: "(x, i VARCHAR) AS x[i], (x, i) AS x[i + CAST(suffix(typeof(x), ']') AS INTEGER)]",
  spark_joined: `(separator, x VARCHAR[]) AS list_aggregate(x, 'string_agg', separator), (separator, x VARCHAR) AS x,
    (separator, x) AS x`,
  spark_reverse: "(x VARCHAR) AS reverse(x), (x) AS list_reverse(x)",
  spark_sequence: `(a DATE, b DATE) AS CAST(generate_series(a, b, INTERVAL 1 DAY) AS DATE[]),
    (a, b) AS list_transform(generate_series(a, b, CASE WHEN b < a THEN -1 ELSE 1 END), lambda x: cast_to_type(x, a + b))`,
  spark_bytes: "(x VARCHAR) AS encode(x), (x BLOB) AS x",
  spark_text: `(x BLOB) AS decode(x), (x TIMESTAMPTZ) AS make_timestamp(epoch_us(x)), (x TIMESTAMP) AS x, (x DATE) AS x,
    (x VARCHAR) AS x, (x) AS x`,
};

/** Creates each macro when a query first needs it, since most processes need few or none. */
export class Macros {
  private readonly created = new Map<string, Promise<unknown>>();

  constructor(private readonly connection: DuckDBConnection) {}

  async prepareFor(native: string): Promise<void> {
    for (const name of new Set(native.match(/\bspark_[a-z]+(?=\()/g))) {
      const definition = definitions[name];
      if (definition && !this.created.has(name)) this.created.set(name, this.connection.run(`CREATE MACRO ${name}${definition}`));
      await this.created.get(name);
    }
  }
}
