import type { Command } from "commander";
import type { Activity } from "../../lakehouse/activity.js";
import { openEngine } from "../../lakehouse/engine.js";
import { Session } from "../../lakehouse/session.js";
import { withInterrupts } from "./interrupts.js";
import type { Workspace } from "./workspace.js";

export interface NamespaceOptions {
  catalog?: string;
  schema?: string;
}

export function addNamespaceOptions(command: Command): Command {
  return command
    .option(
      "--catalog <name>",
      "the catalog of unqualified names (default: the bundle's variable `catalog`, or main)",
    )
    .option("--schema <name>", "their schema (default: the bundle's variable `schema`, or default)");
}

function namespaceOf({ bundle }: Workspace, options: NamespaceOptions): NamespaceOptions {
  const given = (name: "catalog" | "schema") => [options[name], bundle?.variables[name]].find(Boolean);
  return { catalog: given("catalog"), schema: given("schema") };
}

/** Lends a session in this process. Warnings go to the standard error, and Ctrl-C cancels the running statement. */
export async function withSession<T>(
  workspace: Workspace,
  options: NamespaceOptions,
  use: (session: Session) => Promise<T>,
): Promise<T> {
  const { warehouse, engine: name, memoryBytes } = workspace;
  const engine = await openEngine({ engine: name, memoryBytes });
  const onActivity = (activity: Activity) =>
    activity.kind === "warning" && console.error(`warning: ${activity.message}`);
  try {
    const session = await Session.open({ engine, warehouse, onActivity, ...namespaceOf(workspace, options) });
    try {
      return await withInterrupts((signal) => {
        signal.addEventListener("abort", () => session.interrupt());
        return use(session);
      });
    } finally {
      await session.close();
    }
  } finally {
    await engine.close();
  }
}
