/** A translated piece of a query: an operand, or else a keyword or a symbol with its `key`. */
export interface Part {
  text: string;
  key?: string;
  /** Whether it is an interval of whole days or months, which leaves a date a date. */
  isCalendarInterval?: boolean;
}

const renamed: Record<string, string> = { "!": "NOT", MINUS: "EXCEPT" };
const arithmetic = ["*", "/", "%", "+", "-", "||"];
const bitwise = [...arithmetic, "<<", ">>", "&"];

/** Joins the parts, after turning the operators that DuckDB lacks into calls. */
export function applyOperators(input: Part[]): string {
  const parts = [...input];
  /** Replaces an operator and its operands, which reach over the `tighter` operators. Returns where the call is. */
  const fold = (
    first: number,
    last: number,
    tighter: string[],
    call: (left: string, right: string) => string,
  ) => {
    const start = reach(parts, first, -1, tighter);
    const end = reach(parts, last, 1, tighter);
    const text = call(join(parts.slice(start, first)), join(parts.slice(last + 1, end + 1)));
    parts.splice(start, end - start + 1, { text });
    return start;
  };
  for (let i = 1; i < parts.length; i++) {
    if (parts[i]?.key !== "DIV") continue;
    const start = reach(parts, i, -1, ["*", "/", "%"]);
    const end = isOperand(parts[i + 1]) ? i + 2 : i + 3;
    parts.splice(start, end - start, {
      text: `CAST(trunc(${join(parts.slice(start, i))} // ${join(parts.slice(i + 1, end))}) AS BIGINT)`,
    });
    i = start;
  }
  for (let i = 1; i < parts.length; i++) {
    const [before, key, after] = [parts[i - 1], parts[i]?.key, parts[i + 1]];
    if (
      (key === "+" || key === "-") &&
      after?.isCalendarInterval &&
      isOperand(before) &&
      !["*", "/"].includes(parts[i + 2]?.key ?? "")
    ) {
      const start = reach(parts, i, -1, arithmetic);
      const left = join(parts.slice(start, i));
      parts.splice(start, i + 2 - start, { text: `cast_to_type(${left} ${key} ${after.text}, ${left})` });
      i = start;
    }
  }
  for (let i = 1; i < parts.length; i++)
    if (parts[i]?.key === "^") i = fold(i, i, bitwise, (a, b) => `xor(${a}, ${b})`);
  shiftOffsets(parts);
  for (let i = 1; i < parts.length; i++) {
    const key = parts[i]?.key ?? "";
    const not = parts[i - 1]?.key === "NOT" ? "NOT " : "";
    const first = not ? i - 1 : i;
    if (key === "RLIKE" || key === "REGEXP") {
      i = fold(first, i, bitwise, (a, b) => `(${not}regexp_matches(CAST(${a} AS VARCHAR), ${b}))`);
    } else if (key === "<=>") {
      i = fold(i, i, bitwise, (a, b) => `(${a} IS NOT DISTINCT FROM ${b})`);
    } else if (/^I?LIKE$/.test(key) && /^(ANY|SOME|ALL)$/.test(parts[i + 1]?.key ?? "")) {
      const combine = parts[i + 1]?.key === "ALL" ? "list_bool_and" : "list_bool_or";
      i = fold(
        first,
        i + 1,
        bitwise,
        (a, b) => `(${not}${combine}(list_transform(${b}, lambda __x: ${like(a, key, "__x")})))`,
      );
    } else if (key === "LIKE" || key === "ILIKE") {
      const hasEscape = parts[reach(parts, i, 1, bitwise) + 1]?.key === "ESCAPE";
      if (!hasEscape && isOperand(parts[i + 1])) i = fold(first, i, bitwise, (a, b) => like(a, not + key, b));
    }
  }
  return join(parts);
}

/** DuckDB drops the offset of a text that is compared with a timestamp, so there the text is put into UTC first. */
function shiftOffsets(parts: Part[]): void {
  parts.forEach(({ text }, i) => {
    if (!/^'\d{4}-\d\d-\d\d[T ][\d:.]+[-+][\d:]+'$/.test(text)) return;
    const isUpperBound =
      parts[i - 1]?.key === "AND" && parts[reach(parts, i - 1, -1, arithmetic) - 1]?.key === "BETWEEN";
    let operator = isUpperBound ? reach(parts, i - 1, -1, arithmetic) - 1 : i - 1;
    if (!/^([<>=!]+|BETWEEN)$/.test(parts[operator]?.key ?? "")) return;
    if (parts[operator - 1]?.key === "NOT") operator--;
    const other = join(parts.slice(reach(parts, operator, -1, arithmetic), operator));
    const shifted = `CASE WHEN typeof(${other}) = 'TIMESTAMP' THEN CAST(spark_instant(${text}) AS VARCHAR) ELSE ${text} END`;
    parts[i] = { text: `cast_to_type(${shifted}, ${other})` };
  });
}

/** Spark's escape character is the backslash, and DuckDB has none. Naming one is slow, so a plain pattern doesn't. */
export function like(text: string, operator: string, pattern: string): string {
  const escape = /^'[^\\']*'$/.test(pattern) ? "" : " ESCAPE '\\'";
  return `(CAST(${text} AS VARCHAR) ${operator} ${pattern}${escape})`;
}

export function isOperand(part: Part | undefined): boolean {
  return part !== undefined && part.key === undefined;
}

/** The last index, going from an operator in one direction, that belongs to its operand. */
function reach(parts: Part[], from: number, step: 1 | -1, tighter: string[]): number {
  let at = from;
  for (;;) {
    const next = parts[at + step];
    const continues = isOperand(next) ? !isOperand(parts[at]) : tighter.includes(next?.key ?? "");
    if (!continues) return at;
    at += step;
  }
}

function join(parts: Part[]): string {
  return parts.map(({ text, key = "" }) => renamed[key] ?? text).join(" ");
}
