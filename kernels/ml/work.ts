import { randomUUID } from "node:crypto";
import type { Control, Progress } from "../../ml/control.js";
import { fromCaller } from "../api/callers.js";
import { currentHost } from "../api/current-host.js";

/** Quick work shows nothing, and slow work redraws its one line this often. */
const REDRAW_MILLISECONDS = 1000;
const BAR_WIDTH = 20;

/** Runs long work as part of the cell: it shows its progress, and an interrupt stops it. */
export function runWork<T>(title: string, work: (control: Control) => Promise<T>): Promise<T> {
  const host = currentHost();
  const [id, started] = [randomUUID(), performance.now()];
  let drawn: number | undefined;
  function draw(text: string): void {
    void host.screen.show({ data: { "text/plain": `${title}: ${text}` }, id, update: drawn !== undefined });
    drawn = performance.now();
  }
  function onProgress(progress: Progress): void {
    if (performance.now() - (drawn ?? started) >= REDRAW_MILLISECONDS) draw(describe(progress));
  }
  const finished = work({ signal: host.signal, onProgress }).then((result) => {
    if (drawn !== undefined) draw(`done in ${((performance.now() - started) / 1000).toFixed(1)} s`);
    return result;
  });
  return fromCaller(host.track(finished));
}

function describe({ task, unit, done, total }: Progress): string {
  if (total === undefined) return `${task}, ${unit} ${done}`;
  const bar = "█".repeat(Math.round((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, "░");
  return `${task} ${bar} ${unit} ${done} of ${total}`;
}
