import { basename } from "node:path";

/** How to call Assay again. Under npm, the bare name is not on the user's path. */
export function commandName(): string {
  const name = basename(process.argv[1] ?? "") === "assay" ? "assay" : "bundle";
  return process.env.npm_lifecycle_event ? `npx ${name}` : name;
}
