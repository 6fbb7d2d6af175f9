import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { csvParse } from "d3-dsv";
import { findHolidays } from "../../../notebooks/card-analytics/holidays.ts";
import { findZone } from "../../../notebooks/card-analytics/zones.ts";
import { openWorkspace } from "../../lakehouse/files/workspace.js";
import { runEvents } from "../../support/cli.js";
import { publicData } from "../../support/folders.js";

async function runJob(parameters, files = {}) {
  const workspace = await openWorkspace(files);
  const { session, folder } = workspace;
  session.use({ catalog: "banking", schema: "card_analytics" });
  const given = Object.entries({ ...(files["in.csv"] && { input: join(folder, "in.csv") }), ...parameters });
  const flags = given.flatMap((pair) => ["--params", pair.join("=")]);
  const run = await runEvents([
    "run",
    "card_analytics_pipeline",
    "--warehouse",
    session.catalog.warehouse,
    ...flags,
  ]);
  assert.equal(run.result, "SUCCESS", JSON.stringify(run.events.filter(({ state }) => state === "FAILED")));
  const kept = join(session.catalog.warehouse, "runs", run.run_id);
  const stored = (task) =>
    readFileSync(
      join(
        kept,
        readdirSync(kept).find((name) => name.startsWith(task)),
      ),
      "utf8",
    );
  return { ...workspace, said: JSON.stringify(run.events), stored };
}

describe("the lookups of card_analytics_pipeline", () => {
  it("finds a zone from the point, or else from the state", () => {
    const at = (lat, long, state) => findZone({ lat, long, state });
    assert.deepEqual(
      [
        at(31.76, -106.49, "TX"),
        at(null, null, "TX"),
        at(0, 0, "az"),
        at(999, 0, "Hawaii"),
        at(null, null, "ZZ"),
      ],
      ["America/Denver", "America/Chicago", "America/Phoenix", "Pacific/Honolulu", null],
    );
  });

  // 5 U.S.C. 6103: a holiday on a Saturday is observed on the Friday, and one on a Sunday on the Monday.
  it("has the federal holidays on their actual and observed days, and no others", () => {
    const days = (year) =>
      findHolidays("us", [year])
        .map(({ holiday_date }) => holiday_date)
        .filter((day) => day.startsWith(year))
        .map((day) => day.slice(5))
        .sort()
        .join(" ");
    assert.equal(
      days(2021),
      "01-01 01-18 02-15 05-31 06-18 06-19 07-04 07-05 09-06 10-11 11-11 11-25 12-24 12-25 12-31",
    );
    assert.match(days(2018), /11-11 11-12/);
    assert.throws(() => findHolidays("USA", [2021]), /holiday_country must be/);
  });
});

describe("card_analytics_pipeline", () => {
  it("finds the names planted in its sample, and shows no card number or customer's name", async () => {
    const { values, stored } = await runJob({ sample_rows: 8000 });
    assert.deepEqual(
      await values(
        "SELECT entity, top_match_id, match_reason FROM screened_entities WHERE sanctions_hit = 1 ORDER BY 2",
      ),
      [
        ["Zoltan Vanterpool Quill", "W1", 'lacks "erasmus"'],
        ["Thessaly Okonkwel", "W2", '"okonkwel" is one typo from "okonkwell"'],
        ["fraud_Marlowe Brightwater Shipping LLC", "W3", "the same words"],
      ],
    );
    const planted = "last IN ('Vanterpool Quill', 'Okonkwel') OR merchant LIKE '%Brightwater%'";
    assert.deepEqual(
      await values(
        `SELECT count(*), count_if(sanctions_hit = CAST(${planted} AS INT)) FROM final_transactions`,
      ),
      [[8000, 8000]],
    );
    assert.match(stored("Dashboard"), /is highest at/);
    assert.match(stored("Dashboard"), />simulated transactions</);
    assert.equal(stored("Dashboard").match(/application\/vnd\.vegalite/g).length, 12);
    assert.doesNotMatch(stored("Dashboard"), /9999000000\d{6}/);
    assert.doesNotMatch(stored("Screen_Entities"), /Thessaly Okonkwel\b/);
  });

  it("converts to local time across daylight saving, and never clears what it has not screened", async () => {
    const row = (time, amt, place) => `${time},1,fraud_Shop,${amt},Ann,Lee,${place},0`;
    const [newYork, losAngeles] = ["NY,40.71,-74.01", "CA,,"];
    const lines = [
      "trans_date_trans_time,cc_num,merchant,amt,first,last,state,lat,long,is_fraud",
      row("2020-03-08 06:59:00", 9.99, newYork),
      row("2020-03-08 07:00:00", 10, newYork),
      row("2020-07-04 03:00:00", 50, losAngeles),
      row("2020-07-05 06:59:00", 100, losAngeles),
      row("2020-07-05 13:00:00", 500, losAngeles),
    ];
    const { values, said } = await runJob({ source_timezone: "UTC" }, { "in.csv": lines.join("\n") });
    assert.deepEqual(
      await values(
        "SELECT local_hour, is_night_transaction, is_holiday, holiday_name, sanctions_hit FROM final_transactions ORDER BY amt",
      ),
      [
        [1, 1, 0, null, null],
        [3, 1, 0, null, null],
        [20, 0, 1, "Independence Day (observed)", null],
        [23, 0, 1, "Independence Day", null],
        [6, 0, 0, null, null],
      ],
    );
    assert.deepEqual(
      (await values("SELECT segment FROM kpis WHERE kpi = 'amount' ORDER BY avg_legit_amt")).flat(),
      ["<10", "10-50", "50-100", "100-500", "500+"],
    );
    // With no frauds in n, the Wilson interval ends at z² / (n + z²).
    const [[low, high]] = await values(
      "SELECT fraud_rate_low, fraud_rate_high FROM kpis WHERE kpi = 'overall'",
    );
    assert.deepEqual([low, high.toFixed(6)], [0, (1.96 ** 2 / (5 + 1.96 ** 2)).toFixed(6)]);
    assert.match(said, /not screened/);
  });

  /** Each file's dates as year, month and day. */
  const spellings = {
    "sparkov_iso_train_head_5039.csv": ([y, m, d]) => [y, m, d],
    "sparkov_iso_test_balanced_2144.csv": ([y, m, d]) => [y, m, d],
    "sparkov_excel_dmy_slash_2362.csv": ([d, m, y]) => [y, m, d],
    "sparkov_excel_bom_2digit_year_2001.csv": ([m, d, y]) => [y + (y <= 20 ? 2000 : 1900), m, d],
  };
  const holidays =
    "2019-01-01 2020-07-03 2020-07-04 2020-09-07 2020-10-12 2020-11-11 2020-11-26 2020-12-25".split(" ");

  for (const [name, toParts] of Object.entries(spellings))
    it(`agrees with counts made from ${name}`, async function () {
      const input = publicData(this, "sparkov", name);
      const isRounded = name.includes("excel");
      const { values, said } = await runJob({
        input,
        ...(name.includes("train") && { sanctions: publicData(this, "sanctions") }),
      });
      const records = csvParse(readFileSync(input, "utf8").replace(/^\ufeff/, ""));
      const dayOf = (text) =>
        toParts(text.split(/\D/).map(Number))
          .map((part) => String(part).padStart(2, "0"))
          .join("-");
      const hourOf = (record) => Number(/ (\d+):/.exec(record.trans_date_trans_time)[1]);

      const dates = (await values("SELECT trans_date, dob FROM final_transactions")).map(String);
      assert.deepEqual(
        dates.sort(),
        records.map((each) => `${dayOf(each.trans_date_trans_time)},${dayOf(each.dob)}`).sort(),
      );
      const segments = {
        overall: () => "all",
        night: (record) => Number(hourOf(record) < 6),
        holiday: (record) => Number(holidays.includes(dayOf(record.trans_date_trans_time))),
        hour: hourOf,
        amount: ({ amt }) =>
          ["<10", "10-50", "50-100", "100-500", "500+"][
            [10, 50, 100, 500].filter((edge) => Number(amt) >= edge).length
          ],
        customer: (record) => (isRounded ? [record.first, record.last, record.dob] : record.cc_num),
        ...Object.fromEntries(
          ["state", "category", "gender", "merchant"].map((kpi) => [kpi, (record) => record[kpi]]),
        ),
      };
      for (const [kpi, segmentOf] of Object.entries(segments)) {
        const counts = new Map();
        for (const record of records) {
          const [total, frauds] = counts.get(String(segmentOf(record))) ?? [0, 0];
          counts.set(String(segmentOf(record)), [total + 1, frauds + Number(record.is_fraud)]);
        }
        // A customer's segment is a digest, so only the counts can be compared.
        const describe = (row) => String(row.flat().slice(kpi === "customer" ? 1 : 0));
        const found = await values(`SELECT segment, total_cnt, fraud_cnt FROM kpis WHERE kpi = '${kpi}'`);
        assert.deepEqual(found.map(describe).sort(), [...counts].map(describe).sort(), kpi);
      }
      assert.equal(/A spreadsheet has rounded/.test(said), isRounded);
      assert.equal(/not screened/.test(said), !name.includes("train"));
    });

  it("gives the published answers for the whole of fraudTest.csv, at SPARKOV_TEST_CSV", async function () {
    if (!process.env.SPARKOV_TEST_CSV) this.skip();
    const { values } = await runJob({ input: process.env.SPARKOV_TEST_CSV });
    const wanted =
      "kpi || ' ' || segment IN ('overall all', 'night 1', 'amount 500+', 'category shopping_net')";
    assert.deepEqual(
      await values(`SELECT kpi, fraud_cnt, total_cnt FROM kpis WHERE ${wanted} ORDER BY kpi`),
      [
        ["amount", 1036, 6078],
        ["category", 506, 41_779],
        ["night", 754, 108_945],
        ["overall", 2145, 555_719],
      ],
    );
  });
});
