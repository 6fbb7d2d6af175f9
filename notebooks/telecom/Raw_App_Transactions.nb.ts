// Databricks notebook source
// MAGIC %md
// MAGIC # Raw: app transactions
// MAGIC
// MAGIC The second simulated source is the carrier's app, where customers buy phones and service and change
// MAGIC their accounts. Fraud is planted in it as **stories** of four transactions, minutes apart:
// MAGIC
// MAGIC | story | what happens |
// MAGIC |---|---|
// MAGIC | `sim_swap_takeover` | a thief moves the number to a new SIM, resets the password and orders phones |
// MAGIC | `credential_stuffing` | breached passwords are tried until one works |
// MAGIC | `emulator_farm` | scripts on emulators drain many accounts in small amounts |
// MAGIC | `impossible_travel` | the customer pays at home, and a clone of the phone pays far away |
// MAGIC | `synthetic_identity` | an invented customer opens an account, and buys what it can |
// MAGIC
// MAGIC It is not meant to be easy. Honest customers travel, mistype passwords and replace SIMs, and some
// MAGIC fraud is quiet. There is far more fraud here than at a real carrier, so that every chart has
// MAGIC something to show.
// MAGIC
// MAGIC **Reads** `device_id_reference`. **Writes** the volume `raw_app_transactions`, and the answer key,
// MAGIC `simulation_truth`, which the risk engine never sees.

// COMMAND ----------

// MAGIC %run ./Parameters

// COMMAND ----------

// DBTITLE 1,Your own files have no answer key
import { draws, elementOf, MAX_KEY, numbers, paddedId } from "../shared/draws.ts";
import { isSimulated, landFeed } from "./feeds.ts";
import { CITIES, city, getPeriod, getSeed, homeCity, isoTime, oddsBy, populationOf } from "./population.ts";

if (!isSimulated()) {
  const columns = { transaction_id: "string", is_fraud: "boolean", story: "string", is_quiet: "boolean" };
  await createDataFrame([], columns).saveAsTable("simulation_truth");
  dbutils.notebook.exit("Nothing is generated: the job reads your own files.");
}

const count = dbutils.widgets.getNumber("transactions", { integer: true, min: 1, max: 2e9 });
const seed = getSeed();
const period = getPeriod();
const people = populationOf(await table("device_id_reference").count());

// A draw is the same for all the rows that share its key.
const draw = draws(seed, sql.id("n"));
const perEpisode = draws(seed, sql.id("episode"));
const perScene = draws(seed, sql.id("scene"));
const perAccount = draws(seed, sql.id("account"));
const perWeek = draws(seed, sql.fragment`(account * 53 + day DIV 7) % ${MAX_KEY}`);

// COMMAND ----------

// DBTITLE 1,Plant the stories
const stories = {
  sim_swap_takeover: 3,
  credential_stuffing: 2,
  emulator_farm: 2,
  impossible_travel: 2,
  synthetic_identity: 1,
};

const episodes = sql`
  SELECT *, CASE WHEN ${perEpisode.chance("fraud", 0.12)} THEN ${perEpisode.pick("story", stories)} END AS plot
  FROM (SELECT n, (n - 1) DIV 4 AS episode, (n - 1) % 4 AS step FROM ${numbers(count, "n")})
`;

// The transactions of a story share a scene: one account, one day. An honest one is a scene of its own.
const cast = sql`
  SELECT *, ${paddedId("txn_", sql.id("n"), 8)} AS transaction_id,
    CASE WHEN plot IS NULL THEN n ELSE n - step END AS scene,
    CASE WHEN plot = 'impossible_travel' AND step = 0 THEN NULL ELSE plot END AS story,
    plot IS NOT NULL AND ${perEpisode.chance("quiet", 0.12)} AS is_quiet
  FROM ${episodes}
`;

// COMMAND ----------

// DBTITLE 1,Who, and on which day
// `looks` is what a transaction looks like. Quiet fraud looks honest.
const scenes = sql`
  SELECT *,
    CASE WHEN story IS NULL OR is_quiet THEN 'honest' ELSE story END AS looks,
    CASE WHEN plot = 'synthetic_identity' THEN ${people.accounts} + 1 + episode
         ELSE ${perScene.integer("account", 1, people.accounts)} END AS account,
    ${perScene.integer("day", 0, period.days - 1)} AS day
  FROM ${cast}
`;
const accounts = sql`SELECT *, ${homeCity(seed, "account")} AS home FROM ${scenes}`;

// COMMAND ----------

// DBTITLE 1,Where, when, and on which device
const { attackerPhones, emulators, secondDevices } = people;

const takeover = ["sim_change", "address_change", "device_purchase", "device_purchase"];
const errands = {
  bill_payment: 20,
  top_up: 14,
  plan_change: 6,
  device_purchase: 6,
  address_change: 2,
  sim_change: 1,
};

const placed = sql`
  SELECT *,
    CASE WHEN looks = 'impossible_travel' OR (looks <> 'honest' AND ${perScene.chance("remote", 0.6)})
           THEN (home + ${perScene.integer("hideout", 3, CITIES - 3)}) % ${CITIES}
         WHEN ${perWeek.chance("travelling", 0.06)} THEN ${perWeek.integer("trip", 0, CITIES - 1)}
         ELSE home END AS place,
    -- Customers keep to their usual hour, give or take three. Half of the thieves work at night.
    day * 86400 + 3600 * ${city("home", "behindUtc")} + ${perScene.integer("second", 0, 3599)} + 3600 *
      CASE WHEN plot IS NOT NULL AND NOT is_quiet AND ${perScene.chance("night", 0.5)}
           THEN ${perScene.integer("night hour", 0, 3)}
           ELSE ${perAccount.integer("usual hour", 8, 20)} + ${perScene.integer("drift", -3, 3)} END AS second,
    CASE WHEN looks = 'emulator_farm' THEN ${perScene.integer("emulator", emulators.first, emulators.last)}
         WHEN plot = 'synthetic_identity' OR looks IN ('sim_swap_takeover', 'credential_stuffing')
           THEN ${perScene.integer("phone", attackerPhones.first, attackerPhones.last)}
         WHEN account <= ${secondDevices} AND ${draw.chance("tablet", 0.3)} THEN ${people.accounts} + account
         ELSE account END AS device,
    CASE WHEN looks = 'sim_swap_takeover' THEN ${elementOf(takeover, sql.id("step"))}
         WHEN looks = 'emulator_farm' THEN 'top_up'
         WHEN story IS NOT NULL THEN ${draw.pick("loot", { device_purchase: 3, top_up: 1, plan_change: 1 })}
         ELSE ${draw.pick("errand", errands)} END AS transaction_type
  FROM ${accounts}
`;

// COMMAND ----------

// DBTITLE 1,The odds of each warning sign
// prettier-ignore
const odds = {
  honest:              { swap: 0.015, breach: 0.07, noMfa: 0.2, failure: 0.08, reset: 0.03, edit: 0.1 },
  sim_swap_takeover:   { swap: 1,     breach: 0.4,  noMfa: 0.2, failure: 0.5,  reset: 0.9,  edit: 0.8 },
  credential_stuffing: { swap: 0,     breach: 0.95, noMfa: 0.8, failure: 1,    reset: 0.3,  edit: 0.4 },
  emulator_farm:       { swap: 0,     breach: 0.4,  noMfa: 0.7, failure: 0.3,  reset: 0,    edit: 0 },
  impossible_travel:   { swap: 0,     breach: 0.3,  noMfa: 0.4, failure: 0.2,  reset: 0,    edit: 0 },
  synthetic_identity:  { swap: 0,     breach: 0,    noMfa: 0.8, failure: 0,    reset: 0,    edit: 0.9 },
};

function sign(name: keyof typeof odds.honest, from = draw) {
  const byLooks = Object.entries(odds).map(([looks, row]) => [looks, row[name]] as const);
  return oddsBy(from, "looks")(name, Object.fromEntries(byLooks));
}

// COMMAND ----------

// DBTITLE 1,The record
const time = sql.fragment`
  ${period.start} + second % ${period.days * 86400 - 3600} + (n - scene) * ${perScene.integer("pace", 60, 900)}`;

const transactions = sql`
  SELECT
    transaction_id,
    ${paddedId("device_", sql.id("device"), 6)} AS device_id,
    ${isoTime(time)} AS transaction_timestamp,
    ${paddedId("account_", sql.id("account"), 6)} AS account_id,
    transaction_type,
    CASE transaction_type
      WHEN 'device_purchase' THEN ${draw.integer("phone price", 15000, 120000)} + IF(story IS NULL, 0, 45000)
      WHEN 'bill_payment' THEN ${perAccount.integer("bill", 3500, 18000)}
      WHEN 'top_up' THEN 500 * ${draw.integer("top-up", 1, 20)}
      WHEN 'plan_change' THEN ${draw.integer("plan price", 1000, 9000)}
      ELSE 0 END / 100 AS amount,
    'USD' AS currency,
    CASE transaction_type
      WHEN 'device_purchase' THEN ${draw.pick("shop", ["Online store", "Retail store", "Reseller"])}
      ELSE 'Carrier services' END AS merchant,
    ${perAccount.pick("payment", { credit_card: 5, debit_card: 3, wallet: 2, bank_transfer: 1 })}
      AS payment_method,
    ${draw.pick("network", { wifi: 5, "5g": 3, "4g": 2 })} AS network_type,
    CASE looks WHEN 'honest' THEN ${draw.pick("login", { biometric: 5, password: 3, sms_code: 2 })}
         WHEN 'sim_swap_takeover' THEN 'sms_code' ELSE 'password' END AS login_method,
    CASE plot WHEN 'synthetic_identity' THEN ${perAccount.integer("new", 0, 20)}
         ELSE ${perAccount.integer("tenure", 0, 3000)} + day END AS account_age_days,

    ${city("place", "state")} AS subscriber_state,
    ${city("place", "zone")} AS subscriber_timezone,
    (${city("place", "lat")} + ${perScene.integer("north", -2000, 2000)}) / 10000 AS subscriber_location_lat,
    (${city("place", "long")} + ${perScene.integer("east", -2000, 2000)}) / 10000 AS subscriber_location_long,
    (${city("home", "lat")} + ${perAccount.integer("north", -1500, 1500)}) / 10000 AS home_location_lat,
    (${city("home", "long")} + ${perAccount.integer("east", -1500, 1500)}) / 10000 AS home_location_long,

    ${sign("swap")} AS sim_swap_recent,
    ${sign("breach", perAccount)} AS dark_web_breach,
    NOT ${sign("noMfa", perAccount)} AS mfa_enabled,
    IF(${sign("failure")}, ${draw.integer("failures", 1, 3)} * IF(looks = 'credential_stuffing', 4, 1), 0)
      AS failed_logins_24h,
    IF(${sign("reset")}, 1, 0) AS password_resets_24h,
    IF(${sign("edit")}, ${draw.integer("changes", 1, 2)} + IF(looks = 'honest', 0, step), 0)
      AS profile_change_count,
    (${draw.integer("anomaly", 0, 350)} + IF(looks = 'honest', 0, ${perScene.integer("oddness", 0, 600)})) / 10
      AS mfa_anomaly_score,
    ${draw.integer("trust", 60, 100)} - IF(looks = 'honest', 0, ${perScene.integer("distrust", 0, 55)})
      AS device_trust_score
  FROM ${placed}
`;

// COMMAND ----------

// DBTITLE 1,Land the files, and keep the answer key
await landFeed("transactions", transactions);

await sql`
  SELECT transaction_id, story IS NOT NULL AS is_fraud, story, story IS NOT NULL AND is_quiet AS is_quiet
  FROM ${cast}
`.saveAsTable("simulation_truth", { comment: "Which simulated transactions are fraud. For evaluation only" });

// COMMAND ----------

// DBTITLE 1,What was planted
// MAGIC %sql
// MAGIC SELECT coalesce(story, 'honest') AS story, count(*) AS transactions, count_if(is_quiet) AS quiet
// MAGIC FROM simulation_truth
// MAGIC GROUP BY 1
// MAGIC ORDER BY transactions DESC, story
