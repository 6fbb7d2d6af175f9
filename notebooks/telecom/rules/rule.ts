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
  /** Where that SQL is. */
  place: Place;
} & ({ kind: "when"; points: number } | { kind: "formula"; maxPoints?: number });

export interface Place {
  file: string;
  line: number;
}

export interface Problem {
  place: Place;
  message: string;
}

/** One error for all that is wrong with a rules file, a line each. */
export function checkNone(problems: Problem[]): void {
  const [first] = problems;
  const lines = problems.map(({ place, message }) => `${place.file}:${place.line}: ${message}`);
  if (first) throw new AssayError(lines.join("\n"), { details: { place: first.place } });
}
