import { type Token, tokenize } from "../../lakehouse/sql/tokenize.js";

/** Stands in a query for the frame that the cell displayed. */
export const FRAME = "\0";

/** Words that either engine may refuse as a bare column name. */
const RESERVED = new RegExp(
  `^(${`all analyse analyze and anti any array as asc asof asymmetric at authorization between binary both by case cast
  check collate collation column columns concurrently constraint create cross current_\\w+ default deferrable desc
  describe distinct do else end except false fetch for foreign freeze from full glob grant group having ilike in
  initially inner intersect interval into is isnull join lambda lateral leading left like limit minus natural not
  notnull null offset on only or order outer overlaps pivot\\w* placing positional primary qualify references
  returning right select semi session_user show similar some summarize symmetric table tablesample then to trailing
  true try_cast union unique unpack unpivot user using variadic verbose when where window with`
    .split(/\s+/)
    .join("|")})$`,
  "i",
);

/** A cell that draws the chart. `frame` is the TypeScript to put in the place of `FRAME`. */
export function toCell(query: string, frame: string, spec: object): string {
  const template = tokenize(query).map((token) =>
    token.text === FRAME ? `\${${frame}}` : toTemplateText(token),
  );
  const fields = Object.entries(spec).map(
    ([key, value]) => `    ${key}: ${toLiteral(value, key === "encoding")},`,
  );
  return `display.chart(\n  sql\`\n    ${template.join("")}\n  \`,\n  {\n${fields.join("\n")}\n  },\n);`;
}

/** A token as it is written in a `sql` template, which reads its text raw. */
function toTemplateText({ kind, text }: Token): string {
  if (kind === "space") return text.replaceAll("\n", "\n    ");
  const name = /^`([a-z_]\w*)`$/i.exec(text)?.[1];
  if (name !== undefined && !RESERVED.test(name)) return name;
  if (/\\[`$]/.test(text)) return `\${sql.raw(${JSON.stringify(text)})}`;
  return text.replace(/`|\$\{/g, "\\$&");
}

function toLiteral(value: unknown, oneFieldALine = false): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const fields = Object.entries(value).map(([key, inner]) => `${key}: ${toLiteral(inner)}`);
  return oneFieldALine
    ? `{\n${fields.map((field) => `      ${field},\n`).join("")}    }`
    : `{ ${fields.join(", ")} }`;
}
