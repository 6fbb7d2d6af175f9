import { setHost } from "../../../kernels/api/current-host.js";
import { WarmEngine } from "../../../kernels/api/engine.js";
import { Host } from "../../../kernels/api/host.js";
import { createDataFrame, table } from "../../../index.js";
import { simulate } from "../../ml/simulate.js";
import { makeFolder } from "../../support/folders.js";

const engine = new WarmEngine();

export const FEATURES = ["amount", "shop", "age", "hour", "noise"];
export const QUICK = {
  trials: 1,
  settings: { random_forest: { trees: 10 }, gradient_boosting: { trees: 10 } },
};

/** Points the notebook API at a new warehouse, whose table `payments` has simulated rows at version 1. */
export async function openNotebook(rows = 1500) {
  const [shown, warehouse] = [[], makeFolder()];
  const screen = { write() {}, clear() {}, show: async (display) => void shown.push(await display) };
  const host = new Host({ context: { warehouse, parameters: {} }, engine, screen });
  setHost(host);
  const { records, labels } = simulate(rows);
  const payments = records.map((record, id) => ({ id, ...record, is_fraud: labels[id] === 1 }));
  await createDataFrame(payments.slice(0, 10)).saveAsTable("payments");
  await createDataFrame(payments).saveAsTable("payments");
  const warnings = () =>
    host.takeReport().activity.flatMap(({ kind, message }) => (kind === "warning" ? [message] : []));
  return { host, warehouse, shown, payments, frame: table("payments"), warnings };
}
