import fc from "fast-check";
import { openLakehouse } from "../../support/lakehouse.js";
import { checkHistory, history } from "./model.js";

describe("a table under random operations", () => {
  it("has the rows that a plain list would, at every version", async () => {
    const holds = async (played) => {
      const lakehouse = await openLakehouse();
      await checkHistory([lakehouse], played).finally(() => lakehouse.session.close());
    };
    await fc.assert(fc.asyncProperty(history(24), holds), { seed: 5, numRuns: 25 });
  });
});
