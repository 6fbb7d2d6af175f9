/** A place in a user's file. Lines and columns count from 1. */
export interface Place {
  file: string;
  line?: number;
  column?: number;
}

export interface AssayErrorOptions extends ErrorOptions {
  /** Facts that a program can act on, such as the table that an editor may offer to build. */
  details?: ErrorDetails;
}

export interface ErrorDetails {
  missingTable?: string;
  /** Where the fault is, if that is in a file that the code was reading and not in the code. */
  place?: Place;
  sql?: string;
}

/** An expected failure. Its message is all that a user needs, so no stack trace is shown with it. */
export class AssayError extends Error {
  override name = "AssayError";
  readonly details: ErrorDetails;

  constructor(message: string, { details = {}, ...options }: AssayErrorOptions = {}) {
    super(message, options);
    this.details = details;
  }
}

export function formatPlace({ file, line, column }: Place): string {
  return [file, line, column].filter((part) => part !== undefined).join(":");
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Whether a system call failed with one of these codes, such as `ENOENT`. */
export function hasCode(error: unknown, ...codes: string[]): boolean {
  return error instanceof Error && "code" in error && codes.includes(String(error.code));
}
