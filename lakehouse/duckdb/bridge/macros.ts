// What depends on a value's type is left to macros.
//
// DuckDB picks among a macro's overloads by the types of the arguments. A typed parameter converts its value, so
// some take the value a second time, as a `witness` that only picks. That fails where DuckDB cannot yet tell a
// type, as of an aggregate or an alias. The `untyped` twin works anywhere, and computes its argument only
// once, but is slower for each row. Each `typed` has two typed overloads or more: a lone one would
// be picked for an unknown type, with no error.
import type { DuckDBConnection } from "@duckdb/node-api";

interface Macro {
  typed?: string;
  untyped: string;
}

/** Spark rounds a double's shortest decimal form, so the double that is nearest to a tie counts as that tie. */
function halfUp(x: string): string {
  const below = `floor(abs(${x}) * pow(10, n))`;
  // Inside a CASE or an AND, DuckDB would compute `x` again at each mention.
  const goesUp = `CAST(abs(${x}) >= (${below} + 0.5) / pow(10, n) AS INTEGER) * CAST(${below} < 1e15 AS INTEGER)`;
  return `sign(${x}) * (${below} + ${goesUp}) / pow(10, n) + 0`;
}

/** Spark refuses '12.7' as an integer, and DuckDB would round it. This dot only looks like one. */
const undotted = (text: string) => `replace(${text}, '.', '\u2024')`;
/** Likewise for '01/02/03', which DuckDB would take for a day in the year 1. */
const unslashed = (text: string) => `replace(${text}, '/', '\u2215')`;
const isList = "suffix(typeof(x), ']')";
const asText = "CAST(x AS VARCHAR)";
const asDouble = "CAST(x AS DOUBLE)";
const roundedDouble = `CASE WHEN typeof(x) = 'DOUBLE' THEN cast_to_type(${halfUp(asDouble)}, x) ELSE x END`;

/** DuckDB's plain cast drops a text's offset. Its zoned cast does not, but is ten times slower. */
function instant(cast: string): Macro {
  const fromText = (x: string) => `CASE WHEN suffix(${x}, 'Z') OR NOT regexp_matches(${x}, ':.*[-+a-zA-Z]')
    THEN ${cast}(${unslashed(x)} AS TIMESTAMP) ELSE make_timestamp(epoch_us(${cast}(${x} AS TIMESTAMPTZ))) END`;
  const fromSeconds = (x: string) => `make_timestamp(${cast}(${x} * 1000000 AS BIGINT))`;
  const same = ["TIMESTAMP", "DATE", "TIMESTAMPTZ"].map((type) => `(x ${type}) AS CAST(x AS TIMESTAMP)`);
  return {
    typed: `(x VARCHAR) AS ${fromText("x")}, (x DOUBLE) AS ${fromSeconds("x")}, ${same.join(", ")}`,
    untyped: `(x) AS CASE WHEN typeof(x) = 'VARCHAR' THEN ${fromText(asText)}
      WHEN left(typeof(x), 3) IN ('TIM', 'DAT') THEN CAST(x AS TIMESTAMP) ELSE ${fromSeconds(asDouble)} END`,
  };
}

const macros: Record<string, Macro> = {
  whole: {
    typed: `(x VARCHAR) AS ${undotted("x")}, (x BOOLEAN) AS x, (x TIMESTAMP) AS floor(epoch(x)), (x) AS trunc(x)`,
    untyped: `(x) AS CASE left(typeof(x), 3)
      WHEN 'VAR' THEN ${undotted(asText)}
      WHEN 'TIM' THEN CAST(floor(epoch(CAST(x AS TIMESTAMP))) AS VARCHAR)
      WHEN 'BOO' THEN CAST(CAST(x AS INTEGER) AS VARCHAR)
      WHEN 'DEC' THEN CAST(trunc(CAST(x AS DECIMAL(38, 18))) AS VARCHAR)
      WHEN 'DOU' THEN CAST(CAST(trunc(${asDouble}) AS HUGEINT) AS VARCHAR)
      WHEN 'FLO' THEN CAST(CAST(trunc(${asDouble}) AS HUGEINT) AS VARCHAR)
      ELSE ${asText} END`,
  },
  day: {
    typed: `(x VARCHAR) AS ${unslashed("x")}, (x DATE) AS x, (x TIMESTAMP) AS x, (x TIMESTAMPTZ) AS x`,
    untyped: `(x) AS ${unslashed(asText)}`,
  },
  instant: instant("CAST"),
  tryinstant: instant("TRY_CAST"),
  text: {
    typed: `(x BLOB) AS decode(x), (x TIMESTAMPTZ) AS make_timestamp(epoch_us(x)), (x TIMESTAMP) AS x, (x DATE) AS x,
      (x VARCHAR) AS x, (x) AS x`,
    untyped: `(x) AS CASE typeof(x) WHEN 'BLOB' THEN decode(CAST(x AS BLOB))
      WHEN 'TIMESTAMP WITH TIME ZONE' THEN CAST(CAST(x AS TIMESTAMP) AS VARCHAR) ELSE ${asText} END`,
  },
  round: {
    typed: `(x, n, witness DOUBLE) AS ${halfUp("x")}, (x, n, witness DECIMAL(38, 0)) AS round(x, n),
      (x, n, witness HUGEINT) AS round(x, n), (x, n, witness VARCHAR) AS ${halfUp(asDouble)}`,
    untyped: `(x, n, witness) AS round(${roundedDouble}, n)`,
  },
  scaled: {
    typed: `(x, n, witness DOUBLE) AS ${halfUp("x")}, (x, n, witness DECIMAL(38, 0)) AS x,
      (x, n, witness HUGEINT) AS x, (x, n, witness VARCHAR) AS x, (x, n, witness) AS x`,
    untyped: `(x, n, witness) AS ${roundedDouble}`,
  },
  reverse: {
    typed: `(x VARCHAR) AS reverse(x), (x BIGINT) AS reverse(${asText}), (x) AS list_reverse(x)`,
    untyped: `(x) AS CASE WHEN ${isList} THEN cast_to_type(list_reverse(CAST(x AS VARCHAR[])), x)
      ELSE cast_to_type(reverse(${asText}), x) END`,
  },
  item: {
    untyped: `(x, i) AS x[CASE WHEN ${isList} THEN cast_to_type(TRY_CAST(i AS BIGINT) + 1, i) ELSE i END]`,
  },
  size: {
    untyped: `(x) AS CASE WHEN ${isList} THEN len(CAST(x AS VARCHAR[])) ELSE cardinality(CAST(x AS MAP(VARCHAR, VARCHAR))) END`,
  },
  joined: {
    untyped: `(separator, x) AS CASE WHEN ${isList} THEN list_aggregate(CAST(x AS VARCHAR[]), 'string_agg', separator)
      ELSE ${asText} END`,
  },
  bytes: { untyped: `(x) AS CASE WHEN typeof(x) = 'BLOB' THEN CAST(x AS BLOB) ELSE encode(${asText}) END` },
  sequence: {
    untyped: `(a, b) AS list_transform(generate_series(0, b - a, CASE WHEN b < a THEN -1 ELSE 1 END), lambda i: a + CAST(i AS INTEGER))`,
  },
};

/** The same macro, with its first parameter `x` passed through a list of one. */
function bindOnce(definition: string): string {
  return definition.replace(/^\(x(.*?)\) AS (.*)/s, "(given$1) AS list_transform([given], lambda x: $2)[1]");
}

function useTwins(native: string, names: string): string {
  const call = new RegExp(`('[^']*'|"[^"]*")|\\bspark_(${names})\\(`, "g");
  return native.replace(
    call,
    (_, quoted?: string, name?: string) => quoted ?? `spark_untyped_${name ?? ""}(`,
  );
}

/** Creates each macro when a query first needs it, since most processes need few or none. */
export class Macros {
  private readonly created = new Map<string, Promise<unknown>>();

  constructor(private readonly connection: DuckDBConnection) {}

  /** Runs a native statement that may call the macros as `spark_<name>(…)`. */
  async run<T>(statement: string, start: (sql: string) => Promise<T>): Promise<T> {
    // These mention their argument several times, and a random one would differ each time.
    const native = statement.includes("random()") ? useTwins(statement, "round|scaled") : statement;
    for (const [, twin, name = ""] of native.matchAll(/\bspark_(untyped_)?([a-z]+)\(/g))
      await this.create(name, twin ?? "");
    try {
      return await start(native);
    } catch (error) {
      const name = /Macro spark_([a-z]+)\(\) has multiple overloads/.exec(String(error))?.[1];
      if (name === undefined) throw error;
      return this.run(useTwins(native, name), start);
    }
  }

  private async create(name: string, twin: string): Promise<void> {
    const macro = Object.hasOwn(macros, name) ? macros[name] : undefined;
    if (macro && !this.created.has(twin + name)) {
      const definition = twin ? bindOnce(macro.untyped) : (macro.typed ?? macro.untyped);
      this.created.set(twin + name, this.connection.run(`CREATE MACRO spark_${twin}${name}${definition}`));
    }
    await this.created.get(twin + name);
  }
}
