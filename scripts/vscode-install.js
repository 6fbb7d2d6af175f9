// Installs a real VS Code (as code-server, which the npm registry holds) and a browser to drive it with.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** The last release that runs on Node 20. It holds VS Code 1.100.3, the oldest that the extension supports. */
const CODE_SERVER = "4.100.3";
const cache = fileURLToPath(new URL(`../.cache/code-server-${CODE_SERVER}`, import.meta.url));
const server = join(cache, "node_modules", "code-server");

/** @param {string[]} names */
function maybeFind(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

function maybeBrowser() {
  const mac = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";
  return process.env.CHROME_PATH ?? maybeFind("google-chrome", "chromium") ?? [mac].find(existsSync);
}

function installSystemPackages() {
  const missing = [
    ...(maybeBrowser() ? [] : ["chromium", "fonts-dejavu-core"]),
    ...(maybeFind("rg") ? [] : ["ripgrep"]),
    ...(maybeFind("c++") && maybeFind("make") ? [] : ["g++", "make"]),
    ...(maybeFind("python3") ? [] : ["python3"]),
  ];
  if (missing.length === 0) return;
  if (!maybeFind("apt-get")) throw new Error(`Install these and try again: ${missing.join(", ")}.`);
  const asRoot = process.getuid?.() === 0 ? "env" : "sudo";
  for (const args of [["update"], ["install", "-y", "--no-install-recommends", ...missing]]) {
    execFileSync(asRoot, ["DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq", ...args], {
      stdio: ["ignore", "ignore", "inherit"],
    });
  }
}

/** @param {string} cwd @param {string[]} args */
function npm(cwd, ...args) {
  // What `npm run` exports describes this checkout, and would send the install there.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_config_(local_)?prefix$/i.test(name),
  );
  const prefix = dirname(dirname(process.execPath));
  const headers = existsSync(join(prefix, "include", "node")) ? { npm_config_nodedir: prefix } : {};
  const env = { ...Object.fromEntries(inherited), ...headers, JOBS: "max", CXXFLAGS: "-O0" };
  execFileSync("npm", ["--no-audit", "--no-fund", "--loglevel=error", ...args], { cwd, env, stdio: "pipe" });
}

/** Its own install script downloads from GitHub, so this takes the same steps with the registry alone. */
function installCodeServer() {
  const vscode = join(server, "lib", "vscode");
  rmSync(cache, { recursive: true, force: true });
  mkdirSync(cache, { recursive: true });
  writeFileSync(join(cache, "package.json"), '{ "private": true }\n');
  npm(cache, "install", "--ignore-scripts", "--save-exact", `code-server@${CODE_SERVER}`);
  npm(vscode, "install", "--ignore-scripts", "--omit=dev");
  npm(join(vscode, "extensions"), "install", "--ignore-scripts", "--omit=dev");

  symlinkSync("node_modules", join(vscode, "node_modules.asar"));
  const ripgrep = join(vscode, "node_modules", "@vscode", "ripgrep", "bin");
  mkdirSync(ripgrep, { recursive: true });
  symlinkSync(maybeFind("rg") ?? "rg", join(ripgrep, "rg"));

  for (const name of ["@vscode/spdlog", "native-watchdog", "node-pty"]) {
    npm(vscode, "explore", name, "--", "node-gyp", "rebuild");
  }
  npm(cache, "explore", "argon2", "--", "node-pre-gyp", "rebuild", "--build-from-source");
}

/** Gives the path of a browser, and installs one if there is none. */
export function installBrowser() {
  if (!maybeBrowser()) installSystemPackages();
  return maybeBrowser() ?? "";
}

/** Installs whatever is missing, and gives the environment in which test/vscode/ finds it. */
export function installVsCode() {
  if (process.platform === "win32") throw new Error("code-server does not run on Windows. Use WSL.");
  installSystemPackages();
  const done = join(cache, "installed");
  if (!existsSync(done)) {
    console.error(`Installing code-server ${CODE_SERVER} into .cache/. This takes a minute or two, once.`);
    installCodeServer();
    writeFileSync(done, "");
  }
  return {
    ASSAY_TEST_CODE_SERVER: join(server, "out", "node", "entry.js"),
    CHROME_PATH: maybeBrowser() ?? "",
  };
}
