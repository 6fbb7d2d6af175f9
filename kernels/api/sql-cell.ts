import { type Token, tokenize } from "../../lakehouse/sql/tokenize.js";
import { currentHost } from "./current-host.js";
import type { DataFrame } from "./dataframe.js";
import { Fragment } from "./fragment.js";
import { quoteName, toLiteral } from "./literal.js";
import { frameOf } from "./sql.js";

/** The frame of a `%sql` cell. `:name` or `{{name}}` is a widget's value as text, and `IDENTIFIER(:name)` is it as a name. */
export function sqlWithWidgets(source: string): DataFrame {
  const { widgets } = currentHost();
  const tokens = tokenize(
    source.replace(/(?<=[\s(,=<>])\{\{\s*(\w+)\s*\}\}/g, (text, name: string, at: number) =>
      isCode(source, at) ? ` :${name}` : text,
    ),
  );
  const texts = tokens.map(({ text }) => text);
  for (const [i, token] of tokens.entries()) {
    const name = tokens[i + 1];
    if (token.text !== ":" || name?.kind !== "word" || followsValue(tokens[i - 1])) continue;
    const value = widgets.get(name.text);
    const isName = /^IDENTIFIER\($/i.test(texts.slice(i - 2, i).join("")) && texts[i + 2] === ")";
    if (isName) texts.fill("", i - 2, i + 3);
    texts.splice(i, 2, isName ? quoteName(value) : ` ${toLiteral(value)} `, "");
  }
  return frameOf(new Fragment(texts));
}

/** Then the colon is a path into JSON, as in `raw:owner`, or part of a type, as in `struct<a:int>`. */
function followsValue(before: Token | undefined): boolean {
  return (
    before !== undefined &&
    (["word", "identifier", "string"].includes(before.kind) || [")", "]"].includes(before.text))
  );
}

function isCode(source: string, at: number): boolean {
  return tokenize(source).some(({ offset }) => offset === at);
}
