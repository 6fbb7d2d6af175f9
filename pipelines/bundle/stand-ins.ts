import { userInfo } from "node:os";
import type { Json } from "../../lakehouse/values.js";

/** What `${workspace.…}` means on this machine. */
export function workspaceStandIn(root: string): Json {
  const user = currentUser();
  const shortName = user.replace(/@.*/, "").replace(/\W/g, "_");
  return {
    host: "localhost",
    profile: "DEFAULT",
    current_user: {
      id: user,
      userName: user,
      displayName: user,
      short_name: shortName,
      domain_friendly_name: shortName.replaceAll("_", "-"),
    },
    ...Object.fromEntries(
      ["root_path", "file_path", "artifact_path", "resource_path", "state_path"].map((key) => [key, root]),
    ),
  };
}

/** What `${bundle.…}` gives where the file does not say. */
export function bundleStandIn(target: string): Record<string, Json> {
  return { target, environment: target, uuid: "", git: { branch: "", commit: "", origin_url: "" } };
}

function currentUser(): string {
  try {
    return userInfo().username;
  } catch {
    return process.env.USER ?? "user"; // A container may run under an id that has no name.
  }
}
