import { basename } from "node:path";
import { type Disposable, ProcessExecution, Task, tasks, TaskScope, window, workspace } from "vscode";
import { AssayError } from "../../lakehouse/error.js";
import type { JobGraph } from "../../pipelines/plan/graph.js";
import { command } from "../command.js";
import { findBundleFiles, type Project } from "./project.js";

export function registerProjectCommands(project: Project): Disposable[] {
  return [
    command("refresh", project.reload),
    command("chooseTarget", () => chooseTarget(project)),
    command("chooseBundle", async () => {
      const items = (await findBundleFiles()).map((file) => ({
        label: workspace.asRelativePath(file),
        file,
      }));
      const chosen = await window.showQuickPick(items, { title: "Bundle" });
      if (chosen) await project.choose({ bundleFile: chosen.file });
    }),
    command("init", async () => {
      await (await project.cli()).text("init", ".");
      project.reload();
    }),
    command("install", install),
    tasks.onDidEndTask(({ execution }) => execution.task.source === "Assay" && project.reload()),
  ];
}

/** The job of that name, or the one that the user picks. */
export async function maybeJob(project: Project, name: string | undefined): Promise<JobGraph | undefined> {
  await project.cli();
  const { jobs } = project;
  if (name !== undefined) {
    const job = jobs.find(({ job }) => job === name);
    if (!job) throw new AssayError(`The bundle has no job named "${name}".`);
    return job;
  }
  if (jobs.length === 0) throw new AssayError("This workspace has no jobs. They are defined in bundle.yml.");
  if (jobs.length === 1) return jobs[0];
  const items = jobs.map((job) => ({ label: job.job, detail: job.description, job }));
  return (await window.showQuickPick(items, { title: "Job" }))?.job;
}

async function chooseTarget(project: Project): Promise<void> {
  await project.cli();
  const { targets = [], target } = project.bundle ?? {};
  const items = targets.map((label) => ({
    label,
    description: label === target ? "current" : "",
    target: label,
  }));
  const usual = { label: "$(discard) The bundle's default", description: "", target: undefined };
  const chosen = await window.showQuickPick([...items, usual], { title: "Target" });
  if (chosen) await project.choose({ bundleFile: project.bundleFile, target: chosen.target });
}

/** Installs the tarball that `npm run package` wrote. The public registry's `assay` is not ours. */
async function install(): Promise<void> {
  const folder = workspace.workspaceFolders?.[0];
  if (!folder || !workspace.isTrusted) throw new AssayError("Open and trust a folder first.");
  const [tarball] =
    (await window.showOpenDialog({ title: "Assay's tarball", filters: { Tarball: ["tgz"] } })) ?? [];
  if (!tarball) return;
  const npm = process.platform === "win32" ? "npm.cmd" : "npm";
  const execution = new ProcessExecution(npm, ["install", "--prefix", folder.uri.fsPath, tarball.fsPath]);
  await tasks.executeTask(
    new Task(
      { type: "process" },
      TaskScope.Workspace,
      `Install ${basename(tarball.fsPath)}`,
      "Assay",
      execution,
    ),
  );
}
