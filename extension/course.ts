import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { commands, type Disposable, Uri } from "vscode";
import { AssayError } from "../lakehouse/error.js";
import { command, showFailure } from "./command.js";
import type { Project } from "./project/project.js";

/** The commands behind the walkthrough, whose steps are in `package.json`. */
export function registerCourse(project: Project, extensionId: string): Disposable[] {
  async function openFile(path: string) {
    await project.cli();
    const file = project.bundleFile && join(dirname(project.bundleFile), path);
    if (!file || !existsSync(file))
      throw new AssayError(
        `This workspace has no ${path}. Run \`bundle init\` in an empty folder to get the course.`,
      );
    await commands.executeCommand("vscode.open", Uri.file(file));
  }

  return [
    command("openCourse", () =>
      commands.executeCommand("workbench.action.openWalkthrough", `${extensionId}#course`),
    ),
    commands.registerCommand("assay.openFile", (path: string) => showFailure(() => openFile(path))),
  ];
}
