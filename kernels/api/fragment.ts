import { AssayError } from "../../lakehouse/error.js";
import type { Session } from "../../lakehouse/session.js";
import { type Token, tokenize } from "../../lakehouse/sql/tokenize.js";
import { DataFrame, toQuery } from "./dataframe.js";
import { toLiteral } from "./literal.js";

type Piece = string | DataFrame;

/** A piece of SQL, from `sql.fragment`, `sql.id`, `sql.join` or `sql.raw`. It joins a query as code. */
export class Fragment {
  readonly #pieces: Piece[];

  constructor(pieces: Piece[]) {
    this.#pieces = pieces;
  }

  /** A hole's value as SQL: a fragment as it is, a frame as a subquery, and anything else as data. */
  static piecesOf(value: unknown): Piece[] {
    if (value instanceof Fragment) return value.#pieces;
    return [value instanceof DataFrame ? value : toLiteral(value)];
  }
}

export async function toSql(fragment: Fragment, session: Session): Promise<string> {
  let text = "";
  for (const piece of Fragment.piecesOf(fragment)) {
    text += typeof piece === "string" ? piece : `(\n${await toQuery(piece, session)}\n)`;
  }
  return text;
}

/** Enough of the text to tell a query from a command, with no need of a session. */
export function toOutline(fragment: Fragment): string {
  return Fragment.piecesOf(fragment)
    .map((piece) => (typeof piece === "string" ? piece : "(SELECT 1)"))
    .join("");
}

/** Stands for a hole while the text around it is tokenized. */
const HOLE = "\0";

/** Fills a template. Its text is read raw, so a backslash means what it means in a `%sql` cell. */
export function fillTemplate(template: TemplateStringsArray, values: unknown[]): Fragment {
  if (!Array.isArray(template)) {
    throw new AssayError(
      "sql is a template tag: write sql`SELECT …`. For SQL held in a string, write sql`${sql.raw(text)}`.",
    );
  }
  const texts = template.raw.map((text) =>
    text.replace(/\\([^])/g, (escape, next: string) => ("`$".includes(next) ? next : escape)),
  );
  const tokens = tokenize(texts.join(HOLE));
  const remaining = [...values];
  const pieces = tokens.flatMap((token, i): Piece[] => {
    if (!token.text.includes(HOLE)) return [token.text];
    if (token.text === HOLE) return fillHole(remaining.shift(), tokens, i);
    if (token.kind !== "comment") throw quotedHole(token);
    remaining.splice(0, token.text.split(HOLE).length - 1);
    return [token.text.replaceAll(HOLE, "")];
  });
  // A comment on the last line would swallow whatever this fragment is put in front of.
  return new Fragment(tokens.at(-1)?.kind === "comment" ? [...pieces, "\n"] : pieces);
}

function fillHole(value: unknown, tokens: Token[], at: number): Piece[] {
  if (value instanceof Fragment || value instanceof DataFrame) return Fragment.piecesOf(value);
  const list = Array.isArray(value) ? maybeInList(value, tokens, at) : undefined;
  // The spaces keep a literal from fusing with its neighbour, as a minus would into a comment.
  const gap = (neighbour?: Token) => (!neighbour || /^[\s(),]/.test(neighbour.text) ? "" : " ");
  return [gap(tokens[at - 1]) + (list ?? toLiteral(value)) + gap(tokens[at + 1])];
}

/** After `IN`, with or without brackets, a list is its items. No value is in an empty one. */
function maybeInList(items: unknown[], tokens: Token[], at: number): string | undefined {
  const [beforeLast, last] = tokens
    .slice(0, at)
    .filter(({ kind }) => kind !== "space" && kind !== "comment")
    .slice(-2)
    .map(({ text }) => text.toUpperCase());
  const list = items.length > 0 ? items.map(toLiteral).join(", ") : "SELECT NULL WHERE false";
  if (last === "IN") return `(${list})`;
  return last === "(" && beforeLast === "IN" ? list : undefined;
}

function quotedHole({ kind, text }: Token): AssayError {
  const shown = text.slice(0, 60).replaceAll(HOLE, "${…}");
  const advice =
    kind === "identifier"
      ? "Write ${sql.id(name)} for a name."
      : "Drop the quotes: a value is quoted for you.";
  return new AssayError(`A \${…} cannot stand inside quotes, as in ${shown}. ${advice}`);
}
