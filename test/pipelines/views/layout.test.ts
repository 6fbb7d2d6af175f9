import assert from "node:assert/strict";
import fc from "fast-check";
import { layOut, maybeNeighbour } from "../../../pipelines/views/graph/layout.js";

const size = { width: 200, height: 60 };
const ways = [
  [1, 0],
  [-1, 0],
  [0, 1],
  [0, -1],
].map(([x, y]) => ({ x, y }));

describe("A graph's layout", () => {
  it("keeps boxes apart, runs every link forwards, and lets the arrow keys reach every box", () => {
    const pairs = fc.array(fc.tuple(fc.nat(11), fc.nat(11)), { maxLength: 25 });
    const ids = ["__proto__", "constructor", ..."abcdefghij"];
    const property = fc.property(pairs, fc.constantFrom("across", "down"), (pairs, direction) => {
      const links = pairs.filter(([a, b]) => a < b).map(([a, b]) => ({ from: ids[a], to: ids[b] }));
      const layout = layOut(ids, links, size, direction);
      const boxes = [...layout.boxes.values()];
      for (const [i, a] of boxes.entries()) {
        for (const b of boxes.slice(i + 1))
          assert.ok(Math.abs(a.x - b.x) >= size.width || Math.abs(a.y - b.y) >= size.height);
      }
      const axis = direction === "across" ? "x" : "y";
      assert.equal(layout.routes.length, links.length);
      for (const { points } of layout.routes)
        assert.ok(points.every((point, i) => i === 0 || point[axis] > points[i - 1][axis]));

      const reached = new Set([ids[0]]);
      for (const id of reached) for (const way of ways) reached.add(maybeNeighbour(layout, id, way) ?? id);
      assert.equal(reached.size, ids.length);
    });
    fc.assert(property, { seed: 3, numRuns: 60 });
  });

  for (const [direction, along, aside, extent] of [
    ["across", "x", "y", "height"],
    ["down", "y", "x", "width"],
  ]) {
    it(`keeps siblings in their declared order, with their links attached, going ${direction}`, () => {
      const siblings = [..."abcde"];
      const links = siblings.flatMap((id) => [
        { from: "root", to: id },
        { from: id, to: `after ${id}` },
      ]);
      const { boxes, routes } = layOut(["root", ...links.map(({ to }) => to)], links, size, direction);
      assert.deepEqual(
        siblings.toSorted((a, b) => boxes.get(a)[aside] - boxes.get(b)[aside]),
        siblings,
      );
      for (const { to, points } of routes) {
        const box = boxes.get(to);
        assert.deepEqual(points.at(-1), { [along]: box[along], [aside]: box[aside] + size[extent] / 2 });
      }
    });
  }
});
