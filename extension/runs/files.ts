// A stored run's logs and executed notebooks, as files that cannot be edited.
import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import {
  commands,
  Disposable,
  EventEmitter,
  type FileChangeEvent,
  FileChangeType,
  FileSystemError,
  type FileSystemProvider,
  FileType,
  NotebookData,
  Uri,
  ViewColumn,
  window,
  workspace,
} from "vscode";
import { AssayError } from "../../lakehouse/error.js";
import { parseExecuted } from "../../pipelines/report/executed.js";
import { command, execute, type Subject } from "../command.js";
import { toCellOutput } from "../notebook/outputs.js";
import { toCellData } from "../notebook/serializer.js";
import type { RunHistory } from "./history.js";
import { formatLog } from "./log.js";

const SCHEME = "assay-run";
export const OUTPUT_TYPE = "assay-output";

export function registerRunFiles(history: RunHistory): Disposable[] {
  const changed = new EventEmitter<FileChangeEvent[]>();

  async function read({ path, query }: Uri): Promise<Uint8Array> {
    const { run = "", task } = JSON.parse(query) as Subject;
    const { folder, events, progress } = history.read(run);
    if (path.endsWith(".log")) return Buffer.from(formatLog(events, task));
    return readFile(resolve(folder, progress.tasks.find(({ key }) => key === task)?.notebook ?? ""));
  }

  const refuse = () => Promise.reject(FileSystemError.NoPermissions("A past run cannot be changed."));
  const files: FileSystemProvider = {
    onDidChangeFile: changed.event,
    watch: () => new Disposable(() => undefined),
    stat: async (uri) => {
      const { length } = await read(uri);
      return { type: FileType.File, ctime: 0, mtime: length, size: length };
    },
    readFile: read,
    readDirectory: () => [],
    createDirectory: refuse,
    writeFile: refuse,
    delete: refuse,
    rename: refuse,
  };

  return [
    workspace.registerFileSystemProvider(SCHEME, files, { isReadonly: true, isCaseSensitive: true }),
    workspace.registerNotebookSerializer(OUTPUT_TYPE, {
      deserializeNotebook: (bytes) => {
        const cells = parseExecuted(Buffer.from(bytes).toString(), "The run's notebook");
        return new NotebookData(
          cells.map((cell) => Object.assign(toCellData(cell), { outputs: cell.outputs.map(toCellOutput) })),
        );
      },
      serializeNotebook: refuse,
    }),
    history.onDidChange(() => {
      const logs = workspace.textDocuments.filter(({ uri }) => uri.scheme === SCHEME);
      changed.fire(logs.map(({ uri }) => ({ type: FileChangeType.Changed, uri })));
    }),
    command("showLog", async (subject) => {
      const run = await history.maybeRun(subject, "run yet", () => true);
      if (run) await window.showTextDocument(toUri(run.id, subject.task, "log"));
    }),
    command("showOutput", async ({ run, task }) => {
      if (run === undefined) throw new AssayError("Pick a task of a run in the Assay side bar.");
      if (!history.find(run).tasks.find(({ key }) => key === task)?.notebook)
        return execute("showLog", { run, task });
      return commands.executeCommand(
        "vscode.openWith",
        toUri(run, task, "run-output"),
        OUTPUT_TYPE,
        ViewColumn.Active,
      );
    }),
  ];
}

function toUri(run: string, task: string | undefined, extension: string): Uri {
  return Uri.from({
    scheme: SCHEME,
    path: `/Run ${run}/${task ?? `Run ${run}`}.${extension}`,
    query: JSON.stringify({ run, task }),
  });
}
