import type { ExtensionContext } from "vscode";
import { registerBundleCompletion } from "./bundle/completion.js";
import { registerLenses } from "./bundle/lenses.js";
import { registerProblems } from "./bundle/problems.js";
import { registerCourse } from "./course.js";
import { registerDiagnostics } from "./language/diagnostics.js";
import { registerSqlLanguage } from "./language/sql.js";
import { registerTypeScript } from "./language/typescript.js";
import { registerNotebookCommands } from "./notebook/commands.js";
import { registerControllers } from "./notebook/controller.js";
import { registerNavigation } from "./notebook/navigation.js";
import { registerSerializer } from "./notebook/serializer.js";
import { Sessions } from "./notebook/sessions.js";
import { registerTitles } from "./notebook/titles.js";
import { registerUpstreamOffer } from "./notebook/upstream.js";
import { registerWidgets } from "./notebook/widgets.js";
import { registerDag } from "./panels/dag.js";
import { registerReport } from "./panels/report.js";
import { registerTablePanels } from "./panels/table.js";
import { Catalog } from "./project/catalog.js";
import { registerProjectCommands } from "./project/commands.js";
import { Project } from "./project/project.js";
import { SpareKernel } from "./project/spare-kernel.js";
import { registerRunCommands } from "./runs/commands.js";
import { registerRunFiles } from "./runs/files.js";
import { RunHistory } from "./runs/history.js";
import { registerCatalogTree } from "./sidebar/catalog.js";
import { registerJobsTree } from "./sidebar/jobs.js";
import { registerRunsTree } from "./sidebar/runs.js";
import { registerStatusBar } from "./sidebar/status.js";

export function activate({ subscriptions, workspaceState, extensionUri, extension }: ExtensionContext): void {
  const project = new Project(workspaceState);
  const history = new RunHistory(project);
  const sessions = new Sessions(project, workspaceState);
  const catalog = new Catalog(project, history.onDidEnd, sessions.onDidWrite);
  const compiler = new SpareKernel(project);

  subscriptions.push(
    project,
    history,
    sessions,
    catalog,
    compiler,
    registerSerializer(),
    ...registerControllers(sessions, compiler),
    ...registerNotebookCommands(sessions),
    ...registerNavigation(project, history),
    ...registerTitles(),
    ...registerWidgets(sessions),
    ...registerUpstreamOffer(project, sessions),
    ...registerTypeScript(compiler),
    ...registerDiagnostics(project, compiler),
    ...registerSqlLanguage(catalog, sessions),
    ...registerProblems(project),
    ...registerLenses(project),
    ...registerBundleCompletion(project),
    ...registerProjectCommands(project),
    ...registerRunCommands(project, history, workspaceState),
    ...registerRunFiles(history),
    ...registerDag(extensionUri, project, history, catalog),
    ...registerTablePanels(extensionUri, project, catalog),
    ...registerReport(project, history),
    ...registerJobsTree(project, history),
    ...registerRunsTree(history),
    ...registerCatalogTree(catalog),
    ...registerStatusBar(project, history),
    ...registerCourse(project, extension.id),
  );
  project.reload();
}
