import { AssayError } from "../../../lakehouse/error.js";
import { secretVariable } from "../../secrets.js";

export const secrets = {
  /** Reads the environment variable `ASSAY_SECRET_<SCOPE>_<KEY>`. Outputs show its value as `[REDACTED]`. */
  get(scope: string, key: string): string {
    const variable = secretVariable(scope, key);
    const secret = process.env[variable];
    if (secret !== undefined) return secret;
    throw new AssayError(
      `There is no secret "${key}" in the scope "${scope}". Set the environment variable ${variable}.`,
    );
  },
};
