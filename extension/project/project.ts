import { dirname } from "node:path";
import { commands, type Disposable, EventEmitter, type Memento, type Uri, workspace } from "vscode";
import { BUNDLE_FILES, defaultWarehouse, maybeBundleFile } from "../../kernels/workspace.js";
import { AssayError, messageOf } from "../../lakehouse/error.js";
import type { Validation } from "../../pipelines/cli/validate.js";
import type { GraphTask, JobGraph } from "../../pipelines/plan/graph.js";
import { debounce } from "../debounce.js";
import { Cli } from "./cli.js";
import { findInstallation, type Lack, LACKS } from "./installation.js";

/** The workspace's bundle as `bundle validate` last saw it, and the way to run anything in it. */
export class Project implements Disposable {
  /** While the bundle has errors, this is its last good state. */
  bundle: Validation["bundle"];
  bundleFile?: string;
  problems: Validation["problems"] = [];
  private access: Cli | Lack = "noFolder";
  private readonly changed = new EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  readonly reload = debounce(100, () => this.load());
  readonly loaded = new Promise((resolve) => this.onDidChange(resolve));
  private readonly listeners: Disposable[];

  constructor(private readonly state: Memento) {
    const settings = workspace.createFileSystemWatcher("**/{*.yml,*.yaml,package-lock.json}");
    const tasks = workspace.createFileSystemWatcher("**/*.{nb.ts,ipynb,sql}", false, true, false);
    const onFile = ({ path }: Uri) => /\/(node_modules|\.assay)\//.test(path) || this.reload();
    this.listeners = [
      ...[settings, tasks].flatMap((files) => [
        files,
        files.onDidChange(onFile),
        files.onDidCreate(onFile),
        files.onDidDelete(onFile),
      ]),
      workspace.onDidGrantWorkspaceTrust(this.reload),
      workspace.onDidChangeWorkspaceFolders(this.reload),
      workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("assay") && this.reload()),
    ];
  }

  get lack(): Lack | undefined {
    return typeof this.access === "string" ? this.access : undefined;
  }

  get jobs(): JobGraph[] {
    return this.bundle?.jobs ?? [];
  }

  get warehouse(): string | undefined {
    return typeof this.access === "string"
      ? undefined
      : (this.bundle?.warehouse ?? defaultWarehouse(this.access.cwd));
  }

  /** Every process starts from here, so this is the one check of trust. */
  async cli(): Promise<Cli> {
    await this.loaded;
    if (typeof this.access === "string") throw new AssayError(LACKS[this.access]);
    return this.access;
  }

  /** The tasks that run this file. */
  tasksOf(file: string): { job: JobGraph; task: GraphTask }[] {
    const same = (other = "") =>
      process.platform === "linux" ? other === file : other.toLowerCase() === file.toLowerCase();
    return this.jobs.flatMap((job) =>
      job.tasks.filter((task) => same(task.file)).map((task) => ({ job, task })),
    );
  }

  async choose(choice: { bundleFile?: string; target?: string }): Promise<void> {
    await this.state.update("choice", choice);
    this.reload();
  }

  dispose(): void {
    for (const listener of [...this.listeners, this.changed]) listener.dispose();
  }

  private async load(): Promise<void> {
    const choice = this.state.get<{ bundleFile?: string; target?: string }>("choice", {});
    const files = await findBundleFiles();
    const file = files.find((each) => each === choice.bundleFile) ?? files[0];
    const access = await findAccess(file, file === choice.bundleFile ? choice.target : undefined);
    const { problems, bundle } =
      file && typeof access !== "string" ? await validate(access, file) : { problems: [] };
    const kept = file === this.bundleFile && typeof access !== "string" ? this.bundle : undefined;
    Object.assign(this, { access, problems, bundleFile: file, bundle: bundle ?? kept });
    const state = this.lack ?? (file ? "ready" : "noBundle");
    await commands.executeCommand("setContext", "assay.state", state);
    await commands.executeCommand("setContext", "assay.manyBundles", files.length > 1);
    this.changed.fire();
  }
}

/** The bundles of the workspace's folders, and then those further down, the nearest first. */
export async function findBundleFiles(): Promise<string[]> {
  const own = (workspace.workspaceFolders ?? []).flatMap(({ uri }) => maybeBundleFile(uri.fsPath) ?? []);
  const pattern = `**/{${BUNDLE_FILES.join(",")}}`;
  const below = await workspace.findFiles(pattern, "**/{node_modules,.assay,.cache,fixtures}/**", 50);
  return [...new Set([...own, ...below.map(({ fsPath }) => fsPath).sort((a, b) => a.length - b.length)])];
}

async function findAccess(bundleFile: string | undefined, target: string | undefined): Promise<Cli | Lack> {
  const folder = bundleFile ? dirname(bundleFile) : workspace.workspaceFolders?.[0]?.uri.fsPath;
  if (folder === undefined) return "noFolder";
  if (!workspace.isTrusted) return "untrusted";
  const settings = workspace.getConfiguration("assay");
  const found = await findInstallation(folder, {
    nodePath: settings.get("nodePath", ""),
    packagePath: settings.get("packagePath", ""),
  });
  return typeof found === "string" ? found : new Cli(found, folder, target);
}

async function validate(cli: Cli, file: string): Promise<Validation> {
  try {
    return await cli.json<Validation>("validate", "-o", "problems");
  } catch (error) {
    return { problems: [{ severity: "error", message: messageOf(error), place: { file } }] };
  }
}
