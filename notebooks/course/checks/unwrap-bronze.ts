import { createDataFrame, type DataFrame } from "assay";
import { defineExercise, findDifference } from "./exercise.ts";

const payments = [
  {
    transaction_id: "t1",
    amount: 42.5,
    sim_swap_recent: false,
    report: '{"amount":42.5,"sim_swap_recent":false}',
  },
  {
    transaction_id: "t2",
    amount: 1299,
    sim_swap_recent: true,
    report: '{"sim_swap_recent":true,"amount":1299}',
  },
  { transaction_id: "t3", amount: 15, sim_swap_recent: null, report: '{"amount":"15.00","coupon":"SPRING"}' },
  {
    transaction_id: "t4",
    amount: null,
    sim_swap_recent: false,
    report: '{"amount":"n/a","sim_swap_recent":false}',
  },
];

const types = { transaction_id: "string", amount: "double", sim_swap_recent: "boolean" };

export const exercise = defineExercise<DataFrame>({
  prepare: () =>
    createDataFrame(payments.map(({ transaction_id, report }) => ({ transaction_id, report }))).saveAsTable(
      "bronze_payments",
    ),

  async findMistake(answer) {
    const columns = await answer.columns();
    for (const [name, type] of Object.entries(types)) {
      const column = columns.find((each) => each.name === name);
      if (!column) return `There is no column \`${name}\`.`;
      if (column.type !== type) return `\`${name}\` should be a ${type.toUpperCase()}. Cast it.`;
    }
    if ((await answer.count()) !== payments.length)
      return "Silver should have one row for each row of bronze.";
    const id = await findDifference(answer, createDataFrame(payments), "transaction_id", [
      "amount",
      "sim_swap_recent",
    ]);
    return (
      id && `The row of ${id} is not what its report says. What is missing or unreadable should be null.`
    );
  },

  hints: [
    "`get_json_object(report, '$.amount')` gives a field as text, or null if it is missing.",
    "`CAST` stops at the first value that doesn't fit, such as `n/a`. `try_cast` gives null for it.",
    "`try_cast(get_json_object(report, '$.sim_swap_recent') AS BOOLEAN) AS sim_swap_recent`, and likewise the amount.",
  ],
});
