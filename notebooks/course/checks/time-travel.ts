import { createDataFrame, sql, table } from "assay";
import { defineExercise, findDifference } from "./exercise.ts";

const january = [
  { account_id: "a1", credit_limit: 500 },
  { account_id: "a2", credit_limit: 1200 },
];
const february = [{ account_id: "a3", credit_limit: 800 }];

export const exercise = defineExercise({
  async prepare() {
    await sql`DROP TABLE IF EXISTS credit_limits`.run();
    await createDataFrame(january).saveAsTable("credit_limits");
    await createDataFrame(february).saveAsTable("credit_limits", { mode: "append" });
    await sql`UPDATE credit_limits SET credit_limit = 0`.run();
  },

  async findMistake() {
    const id = await findDifference(
      table("credit_limits"),
      createDataFrame([...january, ...february]),
      "account_id",
      ["credit_limit"],
    );
    if (id === "a3") return "Account a3 is missing or wrong. Did you go back too far?";
    if (id) return `Account ${id} does not have the limit that it had before the bad write.`;
    const history = await sql`DESCRIBE HISTORY credit_limits`.collect<{ operation: string }>();
    const isRestored = history.some(({ operation }) => operation === "RESTORE");
    return isRestored
      ? undefined
      : "The rows are right, but they were written again. `RESTORE` does it in one step, at any size.";
  },

  hints: [
    "The history lists the newest version first. Which operation did the damage, and which version came before it?",
    "Look before you leap: `SELECT * FROM credit_limits VERSION AS OF 0`.",
    "`RESTORE TABLE credit_limits TO VERSION AS OF …` commits an old version's rows as a new version.",
  ],
});
