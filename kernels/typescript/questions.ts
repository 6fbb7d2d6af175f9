import { type Message, PROTOCOL_VERSION } from "../messages.js";
import { packageVersion } from "../package.js";
import { complete, inspect } from "./assistance.js";
import type { Runtime } from "./runtime.js";
import { CompileError, transpile } from "./transpile.js";

/** The content of the reply to a Jupyter request that runs no code, or nothing if the message takes no reply. */
export async function answerQuestion(
  { header, content }: Message,
  runtime: Runtime,
): Promise<object | undefined> {
  switch (header.msg_type) {
    case "kernel_info_request":
      return describeKernel();
    case "is_complete_request":
      return checkComplete(String(content.code));
    case "complete_request":
      return complete(content, runtime.notebook);
    case "inspect_request":
      return inspect(content, runtime.notebook);
    case "comm_info_request":
      return { comms: {} };
    case "history_request":
      return { history: [] };
    default:
      return undefined;
  }
}

function describeKernel(): object {
  const version = packageVersion();
  return {
    protocol_version: PROTOCOL_VERSION,
    implementation: "assay",
    implementation_version: version,
    language_info: {
      name: "typescript",
      version: "5",
      mimetype: "text/typescript",
      file_extension: ".ts",
      codemirror_mode: { name: "javascript", typescript: true },
    },
    banner: `Assay ${version} on Node ${process.versions.node}`,
    help_links: [],
  };
}

async function checkComplete(code: string): Promise<object> {
  try {
    if (!code.trimStart().startsWith("%")) await transpile(code, { file: "cell" }, "cell");
    return { status: "complete" };
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    const endsEarly = /end of file|"\*\/"/.test(error.message) || code.split("`").length % 2 === 0;
    return endsEarly ? { status: "incomplete", indent: "  " } : { status: "invalid" };
  }
}
