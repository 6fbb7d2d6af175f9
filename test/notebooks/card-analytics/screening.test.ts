import assert from "node:assert/strict";
import { once } from "node:events";
import { readdirSync, readFileSync, utimesSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { csvParse } from "d3-dsv";
import { setHost } from "../../../kernels/api/current-host.js";
import { WarmEngine } from "../../../kernels/api/engine.js";
import { Host } from "../../../kernels/api/host.js";
import { plainScreen } from "../../../kernels/api/screen.js";
import { readLists } from "../../../notebooks/card-analytics/sanctions/lists.ts";
import { WatchList } from "../../../notebooks/card-analytics/sanctions/watch-list.ts";
import { makeFolder, publicData } from "../../support/folders.js";
import { findRespelled, respellings } from "./respell.js";

describe("matching names", () => {
  const listed = [
    { id: "1", name: "VANTERPOOL, Zoltán Erasmus", kind: "person" },
    { id: "2", name: "Brightwater Marlowe Shipping Ltd.", kind: "other" },
    { id: "3", name: "AERO-QUILLON S.A.", kind: "other" },
    { id: "4", name: "HORIZON", kind: "other" },
    { id: "5", name: "O'KESTLE, Iris", kind: "person" },
    { id: "6", name: "FIRST EXPORT BANK", kind: "other" },
    { id: "7", name: "Борис Квиллов", kind: "person" },
  ];
  let list;
  before(() => (list = new WatchList(listed.map((entry) => ({ ...entry, source: "test" })))));

  const hits = {
    "zoltan erasmus vanterpool": ["1", "the same words"],
    "Zoltan Vanterpool": ["1", 'lacks "erasmus"'],
    "Vanterpool Zoltan Erasmos": ["1", '"erasmos" is one typo from "erasmus"'],
    "Marlowe Brightwater Shipping, LLC": ["2", "the same words"],
    "Bright Water Marlowe Shipping": ["2", "the same letters, spaced another way"],
    "Aeroquillon SA": ["3", "the same words"],
    "Iris OKestle": ["5", "the same words"],
    "Iris Mona O’Kestle": ["5", 'adds "mona"'],
    "Boris Kvillov": ["7", "the same words"],
  };
  for (const [name, expected] of Object.entries(hits))
    it(`finds ${name}, and says why`, () => {
      assert.deepEqual(
        list.screen(name).map(({ id, reason }) => [id, reason]),
        [expected],
      );
    });

  for (const name of [
    "Vanterpool",
    "Zoltan Erasmus",
    "Shipping Ltd",
    "Horizon Inc",
    "First Bank",
    "Irma O'Kestle",
    "Ltd",
    "",
    "-",
  ])
    it(`finds nothing for "${name}"`, () => assert.deepEqual(list.screen(name), []));
});

/** The lists are read through the notebook API, which needs a warehouse for its scratch files. */
function useScratchWarehouse() {
  const context = { warehouse: makeFolder(), parameters: {} };
  before(() => setHost(new Host({ context, engine: new WarmEngine(), screen: plainScreen })));
}

describe("reading sanctions lists", () => {
  useScratchWarehouse();
  const sdn = `7,"VANTERPOOL, Zoltan","individual","X"${",-0- ".repeat(8)}\r\n8,"QUILLON",-0- ,"X"${",-0- ".repeat(8)}\r\n\x1a`;
  const un = `<?xml version="1.0"?><CONSOLIDATED_LIST><INDIVIDUALS><INDIVIDUAL><FIRST_NAME>IRIS</FIRST_NAME>
    <SECOND_NAME>KESTLE</SECOND_NAME><REFERENCE_NUMBER>Xi.1</REFERENCE_NUMBER>
    <INDIVIDUAL_ALIAS><ALIAS_NAME>Iris &amp; Co</ALIAS_NAME></INDIVIDUAL_ALIAS><INDIVIDUAL_ALIAS><ALIAS_NAME/></INDIVIDUAL_ALIAS>
    </INDIVIDUAL></INDIVIDUALS></CONSOLIDATED_LIST>`;

  it("reads each kind of list in a folder", async () => {
    const folder = makeFolder({
      "sdn.csv": sdn,
      "alt.csv": '7,1,"aka","POOL, Zolt",-0- \r\n\x1a',
      "un.xml": un,
      "own.csv": "Full Name;Note\nOpal Varley;x\n",
      "add.csv": "7,1,x",
    });
    const { entries, problems } = await readLists([folder], folder);
    assert.deepEqual(problems, []);
    assert.deepEqual(
      entries.map(({ id, source, name, kind }) => [source, id, name, kind]),
      [
        ["OFAC", "7", "POOL, Zolt", "person"],
        ["own.csv", "own.csv:2", "Opal Varley", undefined],
        ["OFAC", "7", "VANTERPOOL, Zoltan", "person"],
        ["OFAC", "8", "QUILLON", "other"],
        ["UN", "Xi.1", "IRIS KESTLE", "person"],
        ["UN", "Xi.1", "Iris & Co", "person"],
      ],
    );
  });

  const unreadable = {
    "an empty file": "",
    "a header and no names": "name\n",
    "a table with no names": "a,b\n1,2\n",
    "a web page": "<html><body>Please sign in</body></html>",
    "XML that is cut short": un.slice(0, -30),
    "an OFAC file that is cut short": `${sdn.slice(0, -1)}9,"KARST`,
  };
  for (const [name, content] of Object.entries(unreadable))
    it(`gives a problem and no entries for ${name}, even beside a good list`, async () => {
      const folder = makeFolder({ "good.csv": sdn, "list.csv": content });
      const { entries, problems } = await readLists([folder], folder);
      assert.deepEqual([entries, problems.length], [[], 1]);
    });

  it("caches a download, and never passes off a failed one as complete", async () => {
    const cache = makeFolder();
    let [requests, status, body] = [0, 503, "busy"];
    const server = createServer((_, response) => {
      requests++;
      response.writeHead(status).end(body);
    }).listen(0, "127.0.0.1");
    await once(server, "listening");
    const fetchList = () =>
      readLists([`http://127.0.0.1:${server.address().port}/sdn.csv?key=secret`], cache);
    try {
      assert.match((await fetchList()).problems[0], /sdn\.csv cannot be read: the server answered 503/);
      [status, body] = [200, sdn];
      const [first, second] = [await fetchList(), await fetchList()];
      assert.deepEqual([first.entries.length, first.problems, second, requests], [2, [], first, 2]);

      utimesSync(join(cache, readdirSync(cache)[0]), 0, 0);
      body = "<html>Maintenance</html>";
      const stale = await fetchList();
      assert.deepEqual(stale.entries, first.entries);
      assert.match(stale.problems[0], /its copy of 1970-01-01/);
    } finally {
      server.closeAllConnections();
      server.close();
    }
  });
});

describe("screening against the real lists", () => {
  useScratchWarehouse();
  let entries, list;
  before(async function () {
    ({ entries } = await readLists([publicData(this, "sanctions")], makeFolder()));
    list = new WatchList(entries);
  });

  it("reads every OFAC name and every UN party", () => {
    const of = (wanted) => entries.filter(({ source }) => source === wanted);
    assert.equal(of("OFAC").length, 8890 + 11742);
    assert.equal(new Set(of("UN").map(({ id }) => id)).size, 686 + 193);
  });

  for (const [how, respell] of Object.entries(respellings))
    it(`finds at least 95% of listed names with ${how}`, () => {
      // The benchmark takes every name.
      const { found, tried } = findRespelled(
        list,
        entries.filter((_, i) => i % 4 === 0),
        respell,
      );
      assert.ok(tried > 2000 && found >= 0.95 * tried, `${found} of ${tried}`);
    });

  it("flags at most 2% of the Sparkov customers and merchants, and compares each with few entries", function () {
    const folder = publicData(this, "sparkov");
    const rows = readdirSync(folder).flatMap((name) => csvParse(readFileSync(join(folder, name), "utf8")));
    for (const nameOf of [(row) => `${row.first} ${row.last}`, (row) => row.merchant.replace("fraud_", "")]) {
      const names = [...new Set(rows.map(nameOf))];
      const before = list.comparisons;
      const flagged = names.filter((name) => list.screen(name).length > 0);
      assert.ok(names.length > 600 && flagged.length <= 0.02 * names.length, flagged.join("; "));
      assert.ok(list.comparisons - before < 5 * names.length);
    }
  });

  it("takes no common word for a match", () => {
    for (const word of [
      "Bank",
      "Mohammed",
      "Ali",
      "Trading Co",
      "Global",
      "Star Ltd",
      "Maria",
      "Hassan",
      "Smith",
    ])
      assert.deepEqual(list.screen(word), [], word);
  });
});
