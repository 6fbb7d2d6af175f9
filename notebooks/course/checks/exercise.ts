import { AssayError, type DataFrame, dbutils, display, sql } from "assay";

interface Definition<Answer> {
  /** Makes the tables that the exercise starts from. */
  prepare: () => Promise<unknown>;
  /** The first thing that is wrong, in words that help, or nothing. */
  findMistake: (answer: Answer) => Promise<string | undefined>;
  /** From a nudge to nearly the answer. */
  hints: string[];
}

export interface Exercise<Answer> {
  prepare(): Promise<void>;
  check(answer: Answer): Promise<void>;
  /** Shows the first `count` hints. */
  hints(count: number): void;
}

export function defineExercise<Answer = void>({
  prepare,
  findMistake,
  hints,
}: Definition<Answer>): Exercise<Answer> {
  return {
    async prepare() {
      await prepare();
    },
    hints(count) {
      const shown = hints.slice(0, Math.max(0, count)).map((hint, i) => `${i + 1}. ${hint}`);
      display.markdown(shown.join("\n") || `There are ${hints.length} hints. Raise the number to see them.`);
    },
    check: async function check(answer) {
      const mistake = await findMistake(answer);
      // The job `course` exports each exercise unanswered, and must go on past it.
      const isExport = dbutils.jobs.taskValues.get("welcome", "is_export", { debugValue: false });
      if (mistake === undefined) display.markdown("✓ **Correct.**");
      else if (isExport) display.markdown(`✗ **Not yet.** ${mistake}`);
      else {
        const error = new AssayError(`Not yet. ${mistake}`);
        Error.captureStackTrace(error, check); // It belongs to the learner's cell, not to this file.
        throw error;
      }
    },
  };
}

/** The first value of `key` at which the frames differ in these columns, by a row's absence or by its values. */
export async function findDifference(
  given: DataFrame,
  expected: DataFrame,
  key: string,
  columns: string[],
): Promise<string | undefined> {
  const selected = sql.join(
    [key, ...columns].map((name) => sql.id(name)),
    ", ",
  );
  const only = (a: DataFrame, b: DataFrame) =>
    sql`SELECT ${selected} FROM ${a} EXCEPT ALL SELECT ${selected} FROM ${b}`;
  const { first } = await sql`
    SELECT min(${sql.id(key)}) AS first
    FROM (SELECT * FROM ${only(given, expected)} UNION ALL SELECT * FROM ${only(expected, given)})
  `.first<{ first: string | null }>();
  return first ?? undefined;
}
