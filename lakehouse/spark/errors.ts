import { type ServiceError, status } from "@grpc/grpc-js";
import { AssayError, messageOf } from "../error.js";
import type { Address } from "./address.js";

/** A failed call as a user should see it. The gRPC error is not kept as its cause, since that may quote the token. */
export function explain(error: unknown, { name, token }: Address, wasReached: boolean): AssayError {
  const { code, details = messageOf(error) } = error as Partial<ServiceError>;
  const text = token ? details.replaceAll(token, "[token]") : details;
  if (code === status.CANCELLED && text.includes("on client"))
    return new AssayError("The query was interrupted.");
  if (code === status.UNAUTHENTICATED || code === status.PERMISSION_DENIED)
    return new AssayError(
      `Spark at ${name} refused ${token ? "the token" : "a call with no token"}: ${text}`,
    );
  const isCut =
    code === status.UNAVAILABLE ||
    code === status.CANCELLED ||
    /RST_STREAM|INVALID_HANDLE\.SESSION/.test(text);
  if (!isCut) return new AssayError(tidy(text, name));
  const reason = text.replace(
    /^No connection established\. Last error: (Error: )?|\.? ?Resolution note:.*$/gs,
    "",
  );
  return wasReached
    ? new AssayError(`Lost the connection to Spark at ${name}: ${tidy(reason, name)}`)
    : new AssayError(`Cannot reach Spark at ${name}: ${reason}. Check that Spark Connect is running there.`);
}

/** Spark follows its message with the plan, the SQL after our rewriting, and Java's stack. */
function tidy(message: string, name: string): string {
  if (/DATA_SOURCE_NOT_FOUND\].*delta|DELTA_CONFIGURE_SPARK_SESSION/.test(message))
    return `Spark at ${name} does not have Delta Lake set up. docs/spark.md lists the settings that it needs.`;
  const text = message
    .replace(/^Job aborted due to stage failure:.*?\): (?:[\w.$]+: )?/s, "")
    .replace(/\s*(SQLSTATE: \w{5}|\n== SQL|\n\tat |\nJVM stacktrace).*/s, "")
    .replace(/^\s*\[USER_RAISED_EXCEPTION\] /, "")
    .replace(
      /^\[UNRESOLVED_COLUMN\S*\].*? name (\S+) cannot be resolved\.(?: Did you mean .*?\[(`[^,\]]*`).*)?/s,
      (_, column: string, near?: string) =>
        `There is no column "${column}".${near ? ` Did you mean "${near.replace(/.*`\.`/, "")}"?` : ""}`.replaceAll(
          "`",
          "",
        ),
    )
    .trim();
  return text.startsWith("[PATH_NOT_FOUND]")
    ? `${text} Spark at ${name} must see the warehouse and the input files at the same paths.`
    : text;
}
