// Follows each column of a query back to the table columns that it is made from.
import { sameName } from "../names.js";
import { lookUp, type Scope } from "../resolve.js";
import type { Session } from "../session.js";
import { Cursor } from "../sql/cursor.js";
import { clauseStarts, isAlias, maybeAsOf, readTableName } from "../sql/references.js";
import { defaultName, findListEnd, isStar, maybePath, readItems } from "../sql/select.js";
import { parseQuery, startsQuery } from "../sql/statements.js";
import { keySet, maybeInside, maybeName, type Node, split } from "../sql/tree.js";
import { isPersonal } from "../tags.js";
import { blend, combine, find, NOTHING, type Origin, renamed, type Shape, union } from "./shape.js";

export interface Context {
  session: Session;
  scope: Scope;
  ctes: ReadonlyMap<string, Shape>;
  /** The relations that an expression can see, innermost query first. */
  levels: Source[][];
}

interface Source {
  alias?: string;
  shape: Shape;
}

const setOperators = ["UNION", "INTERSECT", "EXCEPT", "MINUS"];
/** Functions whose result does not give a value away. */
const concealing = keySet(`
  COUNT COUNT_IF APPROX_COUNT_DISTINCT SUM AVG MEAN STDDEV STDDEV_POP STDDEV_SAMP VARIANCE VAR_POP VAR_SAMP CORR
  LENGTH LEN CHAR_LENGTH MD5 SHA SHA1 SHA2 HASH XXHASH64 MASK OVER FILTER`);

export async function traceQuery(nodes: Node[], outer: Context): Promise<Shape> {
  const cursor = new Cursor(nodes);
  const context = cursor.take("WITH") ? await traceCtes(cursor, outer) : outer;
  let shape = await traceTerm(cursor, context);
  for (cursor.until(...setOperators); !cursor.done; cursor.until(...setOperators)) {
    const operator = cursor.next().key;
    if (!cursor.take("ALL")) cursor.take("DISTINCT");
    const next = await traceTerm(cursor, context);
    if (operator === "UNION") shape = union(shape, next);
  }
  return shape;
}

async function traceCtes(cursor: Cursor, outer: Context): Promise<Context> {
  const ctes = new Map(outer.ctes);
  const isRecursive = cursor.take("RECURSIVE");
  do {
    const name = cursor.name().toLowerCase();
    const names = cursor.sees("( AS") ? cursor.names() : [];
    cursor.until("(");
    const body = cursor.group();
    const trace = async () => renamed(await traceQuery(body, { ...outer, ctes: new Map(ctes) }), names);
    if (isRecursive) ctes.set(name, { columns: [], others: NOTHING }).set(name, await trace());
    ctes.set(name, await trace());
  } while (cursor.take(","));
  return { ...outer, ctes };
}

async function traceTerm(cursor: Cursor, context: Context): Promise<Shape> {
  if (cursor.sees("(")) return traceQuery(cursor.group(), context);
  if (cursor.take("TABLE")) return traceNamed(cursor, context);
  if (cursor.sees("VALUES"))
    return { columns: [], others: await traceExpression(cursor.until(...setOperators), context) };
  const readFrom = async () =>
    cursor.take("FROM") ? traceFrom(cursor.until(...clauseStarts), context) : undefined;
  const leading = await readFrom();
  if (!cursor.take("SELECT")) return combine((leading ?? []).map(({ shape }) => shape));
  if (!cursor.take("DISTINCT")) cursor.take("ALL");
  const end = findListEnd(cursor.nodes, cursor.position);
  const items = readItems(cursor.nodes.slice(cursor.position, end));
  cursor.position = end;
  const sources = leading ?? (await readFrom()) ?? [];

  let result: Shape = { columns: [] };
  for (const { expression, aliases } of items) {
    // An item may use the alias of an earlier one.
    const inner = {
      ...context,
      levels: [sources, [{ shape: { columns: result.columns } }], ...context.levels],
    };
    result = combine([
      result,
      isStar(expression)
        ? await traceStar(expression, sources, inner)
        : await traceItem(expression, aliases, inner),
    ]);
  }
  return result;
}

async function traceItem(expression: Node[], aliases: string[], context: Context): Promise<Shape> {
  const origin = await traceExpression(expression, context);
  if (
    aliases.length === 0 &&
    /^((POS)?EXPLODE|INLINE|STACK|JSON_TUPLE)/.test(expression[0]?.key ?? "") &&
    expression[1]?.key === "("
  )
    return { columns: [], others: origin };
  return {
    columns: (aliases.length > 0 ? aliases : [defaultName(expression)]).map((name) => ({ name, ...origin })),
  };
}

async function traceStar(nodes: Node[], sources: Source[], context: Context): Promise<Shape> {
  const star = nodes.findIndex(({ key }) => key === "*");
  const prefix = nodes.slice(0, Math.max(0, star - 1));
  const chosen =
    star === 0
      ? sources
      : sources.filter(({ alias = "" }) => sameName(alias, maybeName(prefix.at(-1)) ?? ""));
  // The fields of a struct.
  if (chosen.length === 0) return { columns: [], others: blend([await traceExpression(prefix, context)]) };
  const { columns, others } = combine(chosen.map(({ shape }) => shape));
  const left = split(maybeInside(nodes[star + 2]) ?? []).flatMap((name) => maybePath(name)?.at(-1) ?? []);
  return { columns: columns.filter(({ name }) => !left.some((each) => sameName(each, name))), others };
}

async function traceFrom(nodes: Node[], outer: Context): Promise<Source[]> {
  const cursor = new Cursor(nodes);
  let sources: Source[] = [];
  for (let starts = true; !cursor.done;) {
    const context = { ...outer, levels: [sources, ...outer.levels] };
    if (cursor.take("LATERAL VIEW")) {
      cursor.take("OUTER");
      const others = await traceExpression([cursor.next(), cursor.next()], context);
      const alias = cursor.sees("AS") ? undefined : maybeName(cursor.peek());
      const names = cursor
        .until("LATERAL", "JOIN")
        .slice(alias ? 1 : 0)
        .filter(({ key }) => key !== "AS")
        .flatMap((node) => maybeName(node) ?? []);
      sources.push({
        alias,
        shape:
          names.length > 0
            ? { columns: names.map((name) => ({ name, ...others })) }
            : { columns: [], others },
      });
    } else if (cursor.take("PIVOT") || cursor.take("UNPIVOT")) {
      cursor.until("(");
      const others = blend([await traceExpression(cursor.group(), context)]);
      const { columns } = combine(sources.map(({ shape }) => shape));
      sources = [{ alias: readAlias(cursor), shape: { columns, others } }];
    } else if (starts) {
      cursor.take("LATERAL");
      sources.push(...(await traceRelation(cursor, context)));
      starts = false;
    } else {
      starts = /^(JOIN|,)$/.test(cursor.next().key);
    }
  }
  return sources;
}

async function traceRelation(cursor: Cursor, context: Context): Promise<Source[]> {
  const inside = maybeInside(cursor.peek());
  if (inside && !startsQuery(inside)) return traceFrom(cursor.group(), context);
  let shape: Shape;
  let name: string | undefined;
  if (inside) shape = await traceQuery(cursor.group(), context);
  else if (cursor.sees("VALUES"))
    shape = { columns: [], others: await traceExpression(cursor.until("AS", "JOIN"), context) };
  else if (cursor.peek(1)?.key === "(" && !cursor.sees("IDENTIFIER")) {
    const call = [cursor.next(), cursor.next()];
    const copy = context.session.copies.get(maybeName(call[0]) ?? "");
    shape = copy ?? { columns: [], others: await traceExpression(call, context) };
  } else {
    name = readTableName(new Cursor(cursor.nodes, cursor.position)).at(-1);
    shape = await traceNamed(cursor, context);
  }
  const alias = readAlias(cursor);
  return [
    {
      alias: alias ?? name,
      shape: renamed(shape, alias !== undefined && cursor.sees("(") ? cursor.names() : []),
    },
  ];
}

function readAlias(cursor: Cursor): string | undefined {
  return cursor.take("AS") || isAlias(cursor.peek()) ? cursor.name() : undefined;
}

async function traceNamed(cursor: Cursor, context: Context): Promise<Shape> {
  const parts = readTableName(cursor);
  const asOf = maybeAsOf(cursor);
  if (cursor.take("TABLESAMPLE (")) cursor.take("REPEATABLE (");
  const cte = parts.length === 1 ? context.ctes.get(parts[0]?.toLowerCase() ?? "") : undefined;
  if (cte) return cte;
  const { session } = context;
  // Files have no tags, and making their query again could mean reading them again.
  if (parts.length === 1 && session.lazyViews.has(parts[0] ?? "")) return { columns: [], others: NOTHING };
  const relation = await lookUp(session, { parts, asOf }, context.scope);
  if (relation.kind === "files") return { columns: [], others: NOTHING };
  if (relation.kind === "view")
    return traceQuery(parseQuery(relation.view.query), {
      session,
      scope: relation.scope,
      ctes: new Map(),
      levels: [],
    });
  const { table, columns } = relation.snapshot;
  // A tag that was added later covers the older versions too.
  const latest = asOf ? (await session.catalog.snapshot(table)).columns : [];
  return {
    columns: columns.map((each) => {
      const personal =
        isPersonal(each) || latest.some((later) => sameName(later.name, each.name) && isPersonal(later));
      return { name: each.name, sources: [{ table: table.name, column: each.name }], personal, isCopy: true };
    }),
  };
}

async function traceExpression(nodes: Node[], context: Context): Promise<Origin> {
  if (
    startsQuery(nodes) &&
    nodes[0]?.key !== "VALUES" &&
    (nodes[0]?.kind !== "group" || nodes.length === 1)
  ) {
    const { columns, others = NOTHING } = await traceQuery(nodes, context);
    return blend([...columns, others]);
  }
  const path = maybePath(nodes);
  if (path) return resolvePath(path, context);
  const origins: Origin[] = [];
  // What a CASE tests decides among its results, and is not shown by them.
  const tests: boolean[] = [];
  for (const cursor = new Cursor(nodes); !cursor.done;) {
    const previous = cursor.peek(-1)?.key ?? "";
    const node = cursor.next();
    let origin: Origin | undefined;
    if (node.key === "CASE") tests.push(true);
    else if (node.key === "END" && tests.length > 0) tests.pop();
    else if (/^(WHEN|THEN|ELSE)$/.test(node.key)) tests.splice(-1, 1, node.key === "WHEN");
    else if (node.kind === "group") origin = await traceExpression(node.children, context);
    else if (node.key === "*" && (cursor.position === 1 || previous === "." || previous === ","))
      origin = everything(context);
    else if (maybeName(node) !== undefined && !cursor.sees("(") && previous !== "AS" && previous !== "::") {
      const parts = [maybeName(node) ?? ""];
      while (maybeName(cursor.peek(1)) !== undefined && cursor.take(".")) parts.push(cursor.name());
      origin = resolvePath(parts, context);
    }
    const isRowCount = previous === "COUNT" && maybeInside(node)?.[0]?.key === "*";
    const isConcealed = tests.includes(true) || (node.kind === "group" && concealing.has(previous));
    if (origin && !isRowCount) origins.push(isConcealed ? { ...origin, personal: false } : origin);
  }
  return blend(origins);
}

function everything({ levels: [sources = []] }: Pick<Context, "levels">): Origin {
  return blend(sources.flatMap(({ shape }) => [...shape.columns, shape.others ?? NOTHING]));
}

function resolvePath(parts: string[], { levels }: Context): Origin {
  for (const sources of levels) {
    const aliased = (index: number) =>
      sources.filter(({ alias = "" }) => sameName(alias, parts[index] ?? ""));
    const at = parts.findIndex((_, i) => i > 0 && aliased(i - 1).length > 0);
    const shapes = (at > 0 ? aliased(at - 1) : sources).map(({ shape }) => shape);
    const origin = find(combine(shapes), parts[Math.max(0, at)] ?? "");
    if (origin) return Math.max(0, at) === parts.length - 1 ? origin : blend([origin]);
    // A relation's name on its own stands for its whole row.
    if (parts.length === 1 && aliased(0).length > 0) return everything({ levels: [aliased(0)] });
  }
  return NOTHING;
}
