#!/usr/bin/env node
import { inspect } from "node:util";
import { CommanderError } from "commander";
import { createRedact } from "../../kernels/secrets.js";
import { AssayError, hasCode, messageOf } from "../../lakehouse/error.js";
import { UsageError } from "./options.js";
import { runProgram } from "./program.js";

// A reader such as `head` may leave early, which is no reason to stop a run halfway.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error) => {
    if (!hasCode(error, "EPIPE", "EIO")) throw error;
  });
}

try {
  await runProgram(process.argv.slice(2));
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else {
    const advice = error instanceof AssayError ? "" : "\nAdd --debug to see where this came from.";
    console.error(
      createRedact()(process.env.ASSAY_DEBUG ? inspect(error) : `error: ${messageOf(error)}${advice}`),
    );
    process.exitCode = error instanceof UsageError ? 2 : 1;
  }
}
