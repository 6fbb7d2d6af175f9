import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { AssayError, messageOf } from "../../lakehouse/error.js";
import { type Deployment, deploymentsFolder, maybeDeployment } from "../deploy/deployment.js";
import { findLiveRuns } from "../history/admit.js";
import { OWNER_FILE } from "../history/folder.js";
import { addNumbered, listNumbered } from "../history/numbered.js";
import { keepTouching, maybeLiveOwner, writeOwner } from "../history/owner.js";
import { locateFolder } from "./arrivals.js";
import { type Firing, Watcher } from "./watcher.js";

const TICK_MS = 500;

export interface ServeOptions {
  warehouse: string;
  target: string;
  signal: AbortSignal;
  /** Must hold its place in the run history by the time that it returns its promise. */
  run: (firing: Firing, deployment: Deployment) => Promise<void>;
  onDeployment: (deployment: Deployment) => void;
  log: (message: string) => void;
}

/** Follows a target's latest deployment until the signal aborts, and then waits for its runs to end. */
export async function serve({
  warehouse,
  target,
  signal,
  run,
  onDeployment,
  log,
}: ServeOptions): Promise<void> {
  const release = claim(warehouse, target);
  const running = new Set<Promise<unknown>>();
  let deployment: Deployment | undefined;
  let lastFault = "";
  try {
    const watcher = new Watcher({
      warehouse,
      target,
      log,
      isBusy: (job) => findLiveRuns(warehouse, { job: job.key, target }).length >= job.maxConcurrentRuns,
      start(firing) {
        if (!deployment) return;
        log(`${firing.job.key}: ${firing.cause}.`);
        const work: Promise<unknown> = run(firing, deployment)
          .catch((error: unknown) => log(`${firing.job.key} did not run: ${messageOf(error)}`))
          .then(() => running.delete(work));
        running.add(work);
      },
    });
    while (!signal.aborted) {
      try {
        const latest = maybeDeployment(warehouse, target);
        const isNew = latest?.id !== deployment?.id;
        deployment = latest;
        if (latest && isNew) {
          makeFolders(latest, warehouse);
          onDeployment(latest);
        }
        watcher.tick(deployment?.jobs ?? [], Date.now());
        lastFault = "";
      } catch (error) {
        // A full disk or a folder that is away for a moment must not end the watch.
        if (messageOf(error) !== lastFault) log(`error: ${(lastFault = messageOf(error))}`);
      }
      await sleep(TICK_MS, undefined, { signal }).catch(() => undefined);
    }
    await Promise.all(running);
  } finally {
    release();
  }
}

function makeFolders(deployment: Deployment, warehouse: string): void {
  for (const job of deployment.jobs) {
    for (const trigger of job.triggers) {
      if (trigger.kind === "file_arrival" && !trigger.paused)
        mkdirSync(locateFolder(trigger.folder, job, warehouse), { recursive: true });
    }
  }
}

/** Two watchers of one target would run everything twice. */
function claim(warehouse: string, target: string): () => void {
  const parent = join(deploymentsFolder(warehouse, target), "watchers");
  const id = addNumbered(parent, (folder) => writeOwner(join(folder, OWNER_FILE), { target }));
  const remove = (name: string) => rmSync(join(parent, name), { recursive: true, force: true });
  for (const earlier of listNumbered(parent).filter((other) => Number(other) < Number(id))) {
    const owner = maybeLiveOwner(join(parent, earlier, OWNER_FILE));
    remove(owner ? id : earlier);
    if (owner)
      throw new AssayError(
        `The target ${target} is already being watched, by process ${owner.pid} on ${owner.host}.`,
      );
  }
  const stopTouching = keepTouching(join(parent, id, OWNER_FILE));
  return () => {
    stopTouching();
    remove(id);
  };
}
