import assert from "node:assert/strict";
import { parseRules } from "../../../notebooks/telecom/rules/parse.ts";

const good = "  - id: big\n    reason: Big\n    when: amount > 1\n    points: 5\n";

describe("parseRules", () => {
  it("reads both forms, from a file saved on Windows too", () => {
    const text =
      `\uFEFFrules:\n${good}  - id: flat\n    reason: Flat\n    formula: 2\n    max_points: 1\n`.replaceAll(
        "\n",
        "\r\n",
      );
    assert.deepEqual(parseRules(text, "r.yml"), [
      {
        id: "big",
        reason: "Big",
        rootCause: undefined,
        kind: "when",
        sql: "amount > 1",
        points: 5,
        place: { file: "r.yml", line: 4 },
      },
      {
        id: "flat",
        reason: "Flat",
        rootCause: undefined,
        kind: "formula",
        sql: "2",
        maxPoints: 1,
        place: { file: "r.yml", line: 8 },
      },
    ]);
  });

  it("reads lines that end in a lone carriage return", () => {
    const [{ sql, points, place }] = parseRules(`rules:\n${good}`.replaceAll("\n", "\r"), "r.yml");
    assert.deepEqual([sql, points, place.line], ["amount > 1", 5, 4]);
  });

  const refusals = {
    "an empty file": ["", /^r\.yml:1: A rules file needs `rules:`/],
    "broken YAML": [`rules:\n${good}  - id: a: b\n`, /^r\.yml:6: /],
    "a later version": [`version: 2\nrules:\n${good}`, /^r\.yml:1: .*version 1/],
    "a version in quotes": [`version: "1"\nrules:\n${good}`, /^r\.yml:1: .*written as `version: 1`/],
    "a repeated id": [`rules:\n${good}${good}`, /^r\.yml:6: The id big is used twice/],
    "an id that is no column name": [`rules:\n${good.replace("big", "Big one")}`, /^r\.yml:2: .*lower-case/],
    "points in words": [`rules:\n${good.replace("5", "five")}`, /^r\.yml:5: The rule big needs `points`/],
    "a misspelled key, and what it leaves missing": [
      `rules:\n${good.replace("points", "pionts")}`,
      /^r\.yml:5: `pionts`.*\nr\.yml:2: .*`points`/,
    ],
    "both forms at once": [`rules:\n${good}    formula: amount\n`, /^r\.yml:4: The rule big mixes two forms/],
    "an unknown root cause": [`rules:\n${good}    root_cause: Gremlins\n`, /^r\.yml:6: .*Account Takeover/],
    "a condition that YAML would take for a tag": [
      `rules:\n${good.replace("amount > 1", "! mfa_enabled")}`,
      /^r\.yml:4: /,
    ],
  };
  for (const [name, [text, message]] of Object.entries(refusals)) {
    it(`reports ${name} at its line`, () => assert.throws(() => parseRules(text, "r.yml"), { message }));
  }
});
