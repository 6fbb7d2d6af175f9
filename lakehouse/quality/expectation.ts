/** Something that each row of a write should satisfy. */
export type Expectation = ConditionExpectation | UniqueExpectation;

interface NamedExpectation {
  /** Shown in the run's summary, and as the reason in `quarantine`. */
  name: string;
  /** `warn`, the default, keeps the row. `drop` sends it to `quarantine`. `fail` writes nothing. */
  onViolation?: "warn" | "drop" | "fail";
}

export interface ConditionExpectation extends NamedExpectation {
  /** SQL over the columns being written. A row passes only where it is true, so null is a violation. */
  condition: string;
}

export interface UniqueExpectation extends NamedExpectation {
  /**
   * Columns whose values no two rows may share. The first row by `_source_file` and `_line` passes, and in
   * an append so does none whose key is in the table already.
   */
  unique: string[];
}
