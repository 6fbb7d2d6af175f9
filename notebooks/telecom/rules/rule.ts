import { AssayError } from "assay";

/** Each root cause, and what is done about it. Of two with equal points, the earlier is chosen. */
export const mitigations = {
  "First-Party Fraud": "Velocity Limit",
  "Account Takeover": "Account Lockout",
  "Identity Theft": "MFA Enforcement",
  "Payment Fraud": "Transaction Reversal",
  "Synthetic Identity": "High-Risk Merchant Block",
};

export type Rule = {
  id: string;
  reason: string;
  rootCause?: string;
  /** The condition or the formula. */
  sql: string;
  /** `file:line` of that SQL. */
  place: string;
} & ({ kind: "when"; points: number } | { kind: "formula"; maxPoints?: number });

/** One error for all that is wrong with a rules file, a line each. */
export function checkNone(problems: string[]): void {
  if (problems.length > 0) throw new AssayError(problems.join("\n"));
}
