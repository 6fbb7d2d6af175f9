import {
  commands,
  type Disposable,
  EventEmitter,
  type NotebookCell,
  NotebookCellStatusBarAlignment,
  NotebookCellStatusBarItem,
  notebooks,
  ProgressLocation,
  window,
} from "vscode";
import { execute, notify, type Subject } from "../command.js";
import type { Project } from "../project/project.js";
import { NOTEBOOK_TYPE } from "./serializer.js";
import type { NotebookSession } from "./session.js";
import type { Sessions } from "./sessions.js";

interface Offer {
  label: string;
  command: "runUpstream" | "runJob";
  subject: Subject;
}

/** When a cell fails for want of a table or volume, offers to run what makes it and then the cell again. */
export function registerUpstreamOffer(project: Project, sessions: Sessions): Disposable[] {
  const changed = new EventEmitter<void>();

  function maybeOffer({ failure, owner }: NotebookSession): Offer | undefined {
    const missing = failure?.missingTable ?? /\/Volumes\/\S+/.exec(failure?.message ?? "")?.[0];
    if (missing === undefined) return undefined;
    if (owner?.task.depends_on.length) {
      return {
        label: "Run Upstream Tasks",
        command: "runUpstream",
        subject: { job: owner.job.job, task: owner.task.key },
      };
    }
    // Outside a job, the best guess is the job that writes to the table's schema.
    const [catalog, schema] = missing.replace("/Volumes/", "").split(/[./]/);
    const job = project.jobs.find(({ parameters }) =>
      Object.entries({ catalog, schema }).every(([name, value]) =>
        parameters.some((each) => each.name === name && each.default === value),
      ),
    );
    return job && job !== owner?.job
      ? { label: `Run ${job.job}`, command: "runJob", subject: { job: job.job } }
      : undefined;
  }

  async function accept(cell: NotebookCell, { command, subject }: Offer) {
    const progress = {
      location: ProgressLocation.Notification,
      title: `Running tasks of ${subject.job ?? ""}…`,
    };
    if (
      (await window.withProgress(progress, () => execute(command, subject))) !== "SUCCESS" ||
      cell.index < 0
    )
      return;
    const ranges = [{ start: cell.index, end: cell.index + 1 }];
    await commands.executeCommand("notebook.cell.execute", { ranges, document: cell.notebook.uri });
  }

  let announced: unknown;
  return [
    commands.registerCommand("assay.acceptOffer", accept),
    sessions.onDidChange((session) => {
      changed.fire();
      const [offer, { failure }] = [maybeOffer(session), session];
      if (!offer || !failure || failure === announced) return;
      announced = failure;
      notify("info", `${failure.missingTable ?? "This cell's input"} does not exist yet.`, {
        [offer.label]: () => accept(failure.at, offer),
      });
    }),
    notebooks.registerNotebookCellStatusBarItemProvider(NOTEBOOK_TYPE, {
      onDidChangeCellStatusBarItems: changed.event,
      provideCellStatusBarItems(cell) {
        const session = sessions.of(cell.notebook);
        const offer = session.failure?.at === cell ? maybeOffer(session) : undefined;
        if (!offer) return [];
        const item = new NotebookCellStatusBarItem(
          `$(run-above) ${offer.label}`,
          NotebookCellStatusBarAlignment.Left,
        );
        item.command = { title: offer.label, command: "assay.acceptOffer", arguments: [cell, offer] };
        return item;
      },
    }),
  ];
}
