// The text of a rules file, as rules. Every problem is reported, each at its line.
import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, type YAMLMap } from "yaml";
import { checkNone, mitigations, type Place, type Problem, type Rule } from "./rule.ts";

const VERSION = 1;
const MOST_POINTS = 1_000_000;
const KEYS = ["id", "reason", "when", "points", "formula", "max_points", "root_cause"];

interface Source {
  placeOf(node: unknown): Place;
  report(node: unknown, message: string): void;
}

export function parseRules(text: string, file: string): Rule[] {
  const lineCounter = new LineCounter();
  const document = parseDocument(text.replace(/\r(?!\n)/g, "\n"), { lineCounter, prettyErrors: false });
  const placeAt = (offset = 0) => ({ file, line: Math.max(1, lineCounter.linePos(offset).line) });
  checkNone(
    document.errors
      .slice(0, 1)
      .map(({ pos, message }) => ({ place: placeAt(pos[0]), message: `${message}.` })),
  );

  const problems: Problem[] = [];
  const source: Source = {
    placeOf: (node) => placeAt(isNode(node) ? node.range?.[0] : 0),
    report: (node, message) => problems.push({ place: source.placeOf(node), message }),
  };
  const rules: Rule[] = [];
  for (const item of findItems(document.contents, source)) {
    const rule = isMap(item) ? parseRule(item, source) : undefined;
    if (!rule) source.report(item, "A rule is a map, with an id, a reason, and `when` or `formula`.");
    else if (rule.id && rules.some(({ id }) => id === rule.id))
      source.report(item, `The id ${rule.id} is used twice.`);
    else rules.push(rule);
  }
  checkNone(problems);
  return rules;
}

function findItems(root: unknown, source: Source): unknown[] {
  const list = isMap(root) ? root.get("rules") : undefined;
  if (!isMap(root) || !isSeq(list) || list.items.length === 0) {
    source.report(list, "A rules file needs `rules:`, with a list of at least one rule.");
    return [];
  }
  if (root.has("version") && root.get("version") !== VERSION) {
    source.report(
      root.get("version", true),
      `This release reads rules files of version ${VERSION}, written as \`version: ${VERSION}\`.`,
    );
  }
  checkKeys(root, ["version", "rules"], source);
  return list.items;
}

function parseRule(item: YAMLMap, source: Source): Rule {
  const nodeOf = (key: string) => item.get(key, true) ?? item;
  const name = typeof item.get("id") === "string" ? `The rule ${String(item.get("id"))}` : "This rule";
  const refuse = (key: string, what: string) =>
    source.report(nodeOf(key), `${name} needs \`${key}\`: ${what}.`);

  function text(key: string, what: string, isValid = (value: string) => value !== ""): string {
    const node = item.get(key, true);
    // YAML takes the `!` of `! mfa_enabled` for a tag, and would leave the opposite condition.
    const value = isScalar(node) && node.value !== null && !node.tag ? (node.source ?? "").trim() : "";
    if (!isValid(value)) refuse(key, what);
    return value;
  }
  function points(key: string): number {
    const value = item.get(key);
    if (typeof value === "number" && Math.abs(value) <= MOST_POINTS) return value;
    refuse(key, "a number, of at most a million");
    return 0;
  }

  checkKeys(item, KEYS, source);
  const causes = Object.keys(mitigations);
  const described = {
    id: text("id", "lower-case letters, digits and _", (id) => /^[a-z][a-z0-9_]*$/.test(id)),
    reason: text("reason", "a sentence in plain words"),
    rootCause: item.has("root_cause")
      ? text("root_cause", `one of ${causes.join(", ")}`, (cause) => causes.includes(cause))
      : undefined,
  };
  const kind = item.has("formula") ? "formula" : "when";
  for (const key of kind === "formula" ? ["when", "points"] : ["max_points"]) {
    if (item.has(key))
      source.report(
        nodeOf(key),
        `${name} mixes two forms. Give \`when\` and \`points\`, or \`formula\` and \`max_points\`.`,
      );
  }
  const rule = {
    ...described,
    sql: text(kind, "a SQL expression, in quotes if it starts with a sign"),
    place: source.placeOf(nodeOf(kind)),
  };
  return kind === "when"
    ? { ...rule, kind, points: points("points") }
    : { ...rule, kind, maxPoints: item.has("max_points") ? points("max_points") : undefined };
}

function checkKeys(map: YAMLMap, known: string[], source: Source): void {
  for (const { key } of map.items) {
    if (known.includes(String(key))) continue;
    source.report(key, `\`${String(key)}\` is not a key here. The keys are ${known.join(", ")}.`);
  }
}
