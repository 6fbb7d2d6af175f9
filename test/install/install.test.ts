import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { REPO } from "../support/cli.js";
import { makeFolder } from "../support/folders.js";

// What `npm run` exports describes this checkout, and would send an install there.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(config_(local_)?prefix|package_.*|lifecycle_.*)|INIT_CWD)$/i.test(name),
  ),
);

function run(cwd, command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, env, encoding: "utf8" });
  assert.equal(status, 0, `${command} ${args.join(" ")}\n${stdout}\n${stderr}`);
  return { stdout, stderr };
}

function install(spec) {
  const folder = makeFolder({ "package.json": "{}" });
  const { stderr } = run(folder, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", spec);
  assert.doesNotMatch(stderr, /EBADENGINE/);
  return folder;
}

function assertMainJobRuns(folder, ...command) {
  rmSync(join(folder, ".assay"), { recursive: true, force: true });
  assert.match(
    run(folder, ...command, "run", "fraud_data_pipeline").stdout,
    /Run 1 of fraud_data_pipeline: SUCCESS /,
  );
  const count = "SELECT count(*) AS n FROM telecommunications.fraud_data.transaction_risk";
  assert.deepEqual(JSON.parse(run(folder, ...command, "sql", count, "-o", "json").stdout), [{ n: 100_000 }]);
}

const BUNDLE = ["npx", "--no-install", "bundle"];

describe("the packed tarball", () => {
  let packed, workspace;
  before(() => {
    const folder = makeFolder();
    const { stdout } = run(REPO, "npm", "pack", "--ignore-scripts", "--json", "--pack-destination", folder);
    [packed] = JSON.parse(stdout);
    workspace = install(join(folder, packed.filename));
    run(workspace, ...BUNDLE, "init", ".");
  });

  it("holds only what it needs", () => {
    const wanted =
      /^(dist\/.*\.(js|css|d\.ts)|docs\/.*\.md|(jobs|notebooks|templates)\/.*|bundle\.yml|package\.json|README\.md|LICENSE|dist\/NOTICES\.txt)$/;
    assert.deepEqual(
      packed.files.map(({ path }) => path).filter((path) => !wanted.test(path)),
      [],
    );
  });

  it("makes a workspace that runs the main job", () => assertMainJobRuns(workspace, ...BUNDLE));

  it("makes a workspace whose notebooks type-check", () => run(workspace, "npx", "--no-install", "tsc"));

  for (const major of [22, 24]) {
    it(`runs the main job on Node ${major}`, () => {
      const folder = install(`node@${major}`);
      const node = join(
        folder,
        "node_modules/node",
        JSON.parse(readFileSync(join(folder, "node_modules/node/package.json"), "utf8")).bin.node,
      );
      assert.match(run(folder, node, "--version").stdout, new RegExp(`^v${major}\\.`));
      assertMainJobRuns(workspace, node, "node_modules/assay/dist/bundle.js");
    });
  }
});

describe("a git URL", () => {
  it("installs the last commit, which makes a workspace that runs the main job", () => {
    const workspace = install(`git+${pathToFileURL(REPO).href}`);
    run(workspace, ...BUNDLE, "init", ".");
    assertMainJobRuns(workspace, ...BUNDLE);
  });
});
