import { createDataFrame, table, type TableWritten } from "assay";
import { defineExercise, findDifference } from "./exercise.ts";

const orders = [
  { transaction_id: "t1", transaction_type: "top_up", amount: 20 },
  { transaction_id: "t2", transaction_type: "top_up", amount: -20 },
  { transaction_id: "t3", transaction_type: "sim_change", amount: 0 },
  { transaction_id: "t4", transaction_type: "address_change", amount: null },
  { transaction_id: "t5", transaction_type: "device_purchase", amount: -0.01 },
];

const advice: Record<string, string> = {
  t2: "t2 has a negative amount, and is still in the table.",
  t3: "t3 is gone, but zero is not negative.",
  t4: "t4 is gone. It has no amount, and a row passes only where the condition is true.",
  t5: "t5 has a negative amount, and is still in the table.",
};

export const exercise = defineExercise<TableWritten>({
  prepare: () => createDataFrame(orders).saveAsTable("typed_orders"),

  async findMistake({ table: name, expectations = [], quarantined = 0 }) {
    if (expectations.length === 0) return "The write has no expectation.";
    const kept = orders.filter(({ amount }) => (amount ?? 0) >= 0);
    const id = await findDifference(table(name), createDataFrame(kept), "transaction_id", ["amount"]);
    if (id) return advice[id] ?? `${id} should be in the table as it was.`;
    const isAccountedFor = quarantined === orders.length - kept.length;
    return isAccountedFor
      ? undefined
      : "The bad rows are gone, but not to quarantine. Leave them to the expectation.";
  },

  hints: [
    'An expectation is `{ name: "…", condition: "…", onViolation: "…" }`. The condition says what a *good* row is.',
    'The default, `warn`, only counts bad rows. `"drop"` moves them to quarantine.',
    "`null >= 0` is null, which is not true. Allow for it with `amount IS NULL OR …`.",
  ],
});
