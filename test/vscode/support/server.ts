import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { makeFolder } from "../../support/folders.js";

const SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Light Modern",
  "workbench.enableExperiments": false,
  "workbench.welcomePage.walkthroughs.openOnInstall": false,
  "workbench.tips.enabled": false,
  "window.autoDetectColorScheme": true,
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "typescript.disableAutomaticTypeAcquisition": true,
  "json.schemaDownload.enable": false,
  "npm.fetchOnlinePackageInfo": false,
  "git.enabled": false,
  "remote.autoForwardPorts": false,
  "chat.commandCenter.enabled": false,
  "files.autoSave": "off",
  "files.hotExit": "off",
  "editor.minimap.enabled": false,
  "security.workspace.trust.startupPrompt": "never",
};

/** The file of that kind that `npm run package` wrote. */
export function released(extension) {
  const folder = fileURLToPath(new URL("../../../release", import.meta.url));
  return join(
    folder,
    readdirSync(folder).find((name) => name.endsWith(extension)),
  );
}

/** Starts VS Code's server with a fresh profile that holds the packaged extension. */
export async function startServer({ trusting = true } = {}) {
  const home = makeFolder({
    "data/User/settings.json": JSON.stringify(SETTINGS),
    "config.yaml": "auth: none\n",
  });
  const common = [
    process.env.ASSAY_TEST_CODE_SERVER,
    ...[
      "--config",
      join(home, "config.yaml"),
      "--user-data-dir",
      join(home, "data"),
      "--extensions-dir",
      join(home, "extensions"),
    ],
  ];
  const env = { ...process.env, EXTENSIONS_GALLERY: "{}", XDG_DATA_HOME: home };
  execFileSync(process.execPath, [...common, "--install-extension", released(".vsix")], { env });

  const flags = [
    "--bind-addr=127.0.0.1:0",
    "--disable-telemetry",
    "--disable-update-check",
    "--disable-proxy",
    ...(trusting ? ["--disable-workspace-trust"] : []),
  ];
  const child = spawn(process.execPath, [...common, ...flags], {
    env,
    detached: true,
    stdio: ["ignore", "pipe", "ignore"],
  });
  const kill = () =>
    child.exitCode === null && child.signalCode === null && process.kill(-child.pid, "SIGKILL");
  process.on("exit", kill);
  let printed = "";
  const address = await new Promise((resolve, reject) => {
    child.on("exit", () => reject(new Error(`VS Code's server ended:\n${printed}`)));
    child.stdout.on("data", (text) => {
      const found = /http:\/\/127\.0\.0\.1:\d+\//.exec((printed += text));
      if (found) resolve(found[0]);
    });
  });
  return { address, home, stop: () => kill() && once(child, "exit") };
}

export function installTarball(folder) {
  // What `npm run` exports describes this checkout, and would send the install there.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_config_(local_)?prefix$/i.test(name)),
  );
  execFileSync(
    "npm",
    ["install", "--prefix", folder, "--prefer-offline", "--no-audit", "--no-fund", released(".tgz")],
    { cwd: folder, env },
  );
}
