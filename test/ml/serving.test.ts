import assert from "node:assert/strict";
import { once } from "node:events";
import { request } from "node:http";
import { fit, score } from "../../ml/model.js";
import { serveModel } from "../../ml/serving/server.js";
import { simulate } from "./simulate.js";

describe("the scoring server", () => {
  const examples = simulate(2000);
  const records = examples.records.slice(0, 40);
  const names = Object.keys(records[0]);
  const lists = records.map(Object.values);
  const [first] = records;
  let model, server, origin, expected;

  async function post(body, type = "application/json") {
    const text = typeof body === "string" || body instanceof Uint8Array ? body : JSON.stringify(body);
    const response = await fetch(`${origin}/invocations`, {
      method: "POST",
      headers: { "content-type": type },
      body: text,
    });
    return { status: response.status, ...(await response.json()) };
  }

  before(async () => {
    model = { ...(await fit(examples, { learner: "gradient_boosting", trees: 20 })), threshold: 0.3 };
    expected = [...(await score(model, examples))]
      .slice(0, 40)
      .map((score) => ({ score, prediction: score >= 0.3 }));
    server = await serveModel(model, { port: 0, maxBodyBytes: 50_000 });
    origin = `http://127.0.0.1:${server.address().port}`;
  });
  after(() => server.close().closeAllConnections());

  it("listens on loopback alone, and answers a ping", async () => {
    assert.equal(server.address().address, "127.0.0.1");
    const statuses = await Promise.all(
      ["/ping", "/health", "/other", "/invocations"].map(async (path) => (await fetch(origin + path)).status),
    );
    assert.deepEqual(statuses, [200, 200, 404, 405]);
  });

  const forms = {
    "dataframe_records with a field to spare": {
      dataframe_records: records.map((record) => ({ id: "x", ...record })),
    },
    "dataframe_split in another order": {
      dataframe_split: {
        columns: names.toReversed(),
        index: [],
        data: lists.map((list) => list.toReversed()),
      },
    },
    instances: { instances: records },
    "inputs by row": { inputs: lists },
    "inputs by column": {
      inputs: Object.fromEntries(names.map((name) => [name, records.map((record) => record[name])])),
    },
  };
  for (const [form, body] of Object.entries(forms)) {
    it(`scores ${form} as the model scores its own columns`, async () =>
      assert.deepEqual(await post(body), { status: 200, predictions: expected }));
  }

  it("scores CSV, with a byte-order mark and empty fields", async () => {
    assert.ok(records.some(({ age }) => age === null));
    const csv = `\uFEFF${[names, ...lists].map((row) => row.join()).join("\r\n")}\r\n`;
    assert.deepEqual((await post(csv, "text/csv; charset=utf-8")).predictions, expected);
  });

  it("gives the strongest reasons when asked", async () => {
    const usual = { amount: 100, shop: "market", age: 40, hour: 12, noise: 0 };
    const { predictions } = await post({ inputs: { ...usual, amount: 170 }, params: { reasons: 1 } });
    assert.deepEqual(
      predictions[0].reasons.map(({ feature, value, effect }) => [feature, value, effect > 1]),
      [["amount", 170, true]],
    );
  });

  const mistakes = {
    "text for a number": [
      { instances: [first, { ...first, amount: "a lot" }] },
      /"amount" in row 2 must be a number or null, not "a lot"/,
    ],
    "an absent field": [{ instances: [{ ...first, shop: undefined }] }, /"shop" is absent/],
    "a list for a category": [{ instances: [{ ...first, shop: ["a"] }] }, /"shop" must be text/],
    "a short row": [{ inputs: [[1, 2]] }, /Row 1 has 2 values for the 5 columns/],
    "uneven columns": [
      { inputs: { amount: [1, 2], shop: ["a"] } },
      /"shop" has 1 values, and "amount" has 2/,
    ],
    "a repeated column": [{ dataframe_split: { columns: ["age", "age"], data: [] } }, /"age" is given twice/],
    "an unknown key": [{ rows: records }, /dataframe_records.*"rows"/],
    "two forms": [{ instances: [], inputs: [] }, /exactly one of/],
    "too many rows to explain": [
      { inputs: examples.records.slice(0, 101), params: { reasons: 1 } },
      /at most 100 rows/,
    ],
    "broken JSON": ['{"inputs": [', /not JSON/],
    "other bytes than UTF-8": [Uint8Array.of(0x22, 0xe9, 0x22), /not UTF-8/],
  };
  for (const [what, [body, message]] of Object.entries(mistakes)) {
    it(`answers 400 to ${what}`, async () => {
      const answer = await post(body);
      assert.deepEqual([answer.status, answer.error_code], [400, "BAD_REQUEST"]);
      assert.match(answer.message, message);
    });
  }

  async function statusOf(headers, chunk = "") {
    const sending = request(`${origin}/invocations`, {
      method: "POST",
      headers: { "content-type": "application/json", ...headers },
    });
    sending.write(chunk);
    const [response] = await once(sending, "response");
    sending.destroy();
    return response.statusCode;
  }

  it("refuses a large body before it has all come, whether or not its length was told", async () => {
    assert.equal(await statusOf({ "content-length": 50_001 }), 413);
    assert.equal(await statusOf({}, " ".repeat(50_001)), 413);
    assert.equal((await post({ instances: [first] })).status, 200);
  });

  it("refuses what a web page could send: a form, or another host's name", async () => {
    assert.equal((await post("{}", "text/plain")).status, 415);
    assert.equal(await statusOf({ host: "shop.example" }), 403);
  });

  it("says when the port is taken", () =>
    assert.rejects(
      serveModel(model, { port: server.address().port, maxBodyBytes: 1 }),
      /is in use\. Choose another/,
    ));
});
