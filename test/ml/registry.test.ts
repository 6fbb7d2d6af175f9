import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fit } from "../../ml/model.js";
import { Registry } from "../../ml/registry/registry.js";
import { LEARNERS } from "../../ml/settings.js";
import { makeFolder } from "../support/folders.js";
import { simulate } from "./simulate.js";

const provenance = {
  label: "is_fraud",
  split: { method: "random", seed: 0, rows: { train: 6, validation: 2, test: 2 } },
  metrics: { train: { f1: 1 }, validation: { f1: 0.9 }, test: { f1: 0.8 } },
  trained_on: [{ table: "bank.cards.payments", version: 3 }],
};

describe("the model registry", () => {
  const train = simulate(500);
  let warehouse, registry, forest;
  before(async () => (forest = await fit(train, { learner: "random_forest", trees: 2 })));
  beforeEach(() => (registry = new Registry((warehouse = makeFolder()))));

  it("gives back each learner's model exactly, with its card", async () => {
    for (const learner of LEARNERS) {
      const model = await fit(train, { learner });
      const card = await registry.register("bank.cards.fraud", model, provenance);
      assert.deepEqual(await registry.load("fraud"), { card, model });
    }
    assert.equal((await registry.load("cards.FRAUD", 2)).card.settings.learner, LEARNERS[1]);
  });

  it("gives writers that race a version each", async () => {
    await Promise.all(
      Array.from({ length: 12 }, () => new Registry(warehouse).register("a.b.c", forest, provenance)),
    );
    assert.deepEqual(
      (await registry.cards("c")).map(({ version }) => version),
      [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12],
    );
  });

  it("says what it has when a name or version is unknown or unclear", async () => {
    await assert.rejects(registry.load("fraud"), /no model "fraud"\. None is registered/);
    for (const name of ["a.x.fraud", "a.y.fraud"]) await registry.register(name, forest, provenance);
    await assert.rejects(registry.load("raud"), /The models are a\.x\.fraud, a\.y\.fraud/);
    await assert.rejects(registry.load("fraud"), /could be a\.x\.fraud or a\.y\.fraud/);
    await assert.rejects(registry.load("x.fraud", 2), /no version 2\. It has 1/);
  });

  it("takes no name that is a path", () =>
    assert.rejects(registry.register("a.b./../c", forest, provenance), /cannot name a model/));

  const damage = {
    "is cut short": [(text) => text.slice(0, 100), /model\.json cannot be read/],
    "is of a later format": [(text) => text.replace('"format":1', '"format":2'), /has format 2.*Upgrade/],
    "has a tree that loops": [(text) => text.replace(/("nodes":\[\d+),1/, "$1,0"), /model\.json is damaged/],
  };
  for (const [what, [change, message]] of Object.entries(damage)) {
    it(`names a file that ${what}`, async () => {
      await registry.register("a.b.c", forest, provenance);
      const file = join(warehouse, "models", "a.b.c", "1", "model.json");
      writeFileSync(file, change(readFileSync(file, "utf8")));
      await assert.rejects(registry.load("c"), message);
    });
  }
});
