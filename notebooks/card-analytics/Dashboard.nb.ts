// Databricks notebook source
// MAGIC %md
// MAGIC # Card fraud dashboard
// MAGIC
// MAGIC Bars are fraud rates, with a thin line for the 95% interval. The dashed line is the overall rate, and a bar is
// MAGIC red when its whole interval lies above that. Among hundreds of merchants or customers, a few are red by chance.
// MAGIC
// MAGIC **Reads** `kpis` and `final_transactions`.

// COMMAND ----------

// MAGIC %run ./Parameters

// COMMAND ----------

// DBTITLE 1,Read the KPIs
import {
  amount,
  contrast,
  count,
  highest,
  percent,
  rank,
  screening,
  type Segment,
} from "./dashboard/findings.ts";
import { withLabels } from "./dashboard/labels.ts";
import { heatMap, panel, rates, stateMap, tiles, weekdays } from "./dashboard/panels.ts";

const minVolume = dbutils.widgets.getNumber("min_volume", { min: 0, integer: true });
const kpis = await table("kpis").collect<Segment>();
const kpi = (name: string) => withLabels(name, kpis);

const overall = kpi("overall")[0] ?? dbutils.notebook.exit("There are no transactions to show.");
const verdicts = new Map(kpi("sanctions").map(({ segment, total_cnt }) => [segment, total_cnt]));
const isScreened = verdicts.has("0") || verdicts.has("1");
const { isSimulated } = await sql`
  SELECT startswith(trans_num, 'sample') AS isSimulated FROM final_transactions
`.first<{ isSimulated: boolean | null }>();

// COMMAND ----------

// DBTITLE 1,The headline
display.html(
  tiles([
    { value: count(overall.total_cnt), label: isSimulated ? "simulated transactions" : "transactions" },
    { value: count(overall.fraud_cnt), label: "frauds", isAlert: true },
    { value: percent(overall.fraud_rate), label: "fraud rate", isAlert: true },
    {
      value: amount(overall.fraud_cnt * (overall.avg_fraud_amt ?? 0)),
      label: "amount in fraud",
      isAlert: true,
    },
    isScreened
      ? { value: count(verdicts.get("1") ?? 0), label: "with a sanctions hit", isAlert: verdicts.has("1") }
      : { value: "?", label: "sanctions: not screened", isAlert: true },
  ]),
);
display.markdown(
  `**${percent(overall.fraud_rate)}** of ${count(overall.total_cnt)} transactions are fraud (95% interval ` +
    `${percent(overall.fraud_rate_low)} to ${percent(overall.fraud_rate_high)}). The mean amount is ` +
    `${amount(overall.avg_fraud_amt)} for fraud and ${amount(overall.avg_legit_amt)} for the rest.`,
);

// COMMAND ----------

// DBTITLE 1,When
const hours = await sql`
  SELECT dayofweek(local_time) AS day, local_hour AS hour,
    count(*) AS total_cnt, sum(is_fraud) AS fraud_cnt, avg(is_fraud) AS fraud_rate
  FROM final_transactions WHERE local_time IS NOT NULL
  GROUP BY 1, 2 ORDER BY fraud_rate DESC, day, hour
`.collect<{ day: number; hour: number; total_cnt: number; fraud_cnt: number }>();

const cells = hours.map((cell) => {
  const weekday = weekdays[cell.day - 1] ?? "";
  return { ...cell, weekday, label: `${weekday} ${String(cell.hour).padStart(2, "0")}:00` };
});
const worst = cells.find(({ total_cnt }) => total_cnt >= minVolume);
const worstHour = worst?.fraud_cnt
  ? `The riskiest hour of the week is ${worst.label}, with fraud in ${count(worst.fraud_cnt)} of ${count(worst.total_cnt)} transactions.`
  : `No hour of the week with ${count(minVolume)} transactions or more has any fraud.`;

const compared = (title: string, name: string) =>
  panel(title, rates(kpi(name), overall), contrast(kpi(name)));

display(panel("By local hour", rates(kpi("hour"), overall, "x"), highest(kpi("hour"), minVolume, overall)));
display(panel("By weekday and hour", heatMap(cells), worstHour));
display(compared("Night (00:00 to 05:59) and day", "night"));
display(compared("Public holidays", "holiday"));

// COMMAND ----------

// DBTITLE 1,Where, and on what
const ranked = (title: string, name: string, most = 10) =>
  panel(
    title,
    rates(rank(kpi(name), minVolume).slice(0, most), overall),
    highest(kpi(name), minVolume, overall),
  );

const mapped = rank(kpi("state"), minVolume);
const withFraud = mapped.filter(({ fraud_cnt }) => fraud_cnt > 0).length;

display(
  panel(
    "By the cardholder's state",
    stateMap(mapped),
    `${withFraud} of the ${mapped.length} states with enough transactions have fraud. Those with too few are grey.`,
  ),
);
display(ranked("States with the highest rates", "state"));
display(ranked("By category", "category", 14));
display(panel("By amount", rates(kpi("amount"), overall), highest(kpi("amount"), minVolume, overall)));

// COMMAND ----------

// DBTITLE 1,Who
display(ranked("Merchants with the highest rates", "merchant"));
display(ranked("Customers with the highest rates", "customer"));
display(compared("By gender", "gender"));
display(panel("By sanctions verdict", rates(kpi("sanctions"), overall), screening(kpi("sanctions"))));
