/** Runs `work` once calls have paused, and never twice at a time. */
export function debounce(pauseMs: number, work: () => unknown): () => void {
  let timer: NodeJS.Timeout | undefined;
  let running: Promise<unknown> = Promise.resolve();
  let queued = false;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      if (queued) return;
      queued = true;
      running = running
        .then(() => {
          queued = false;
          return work();
        })
        .catch(console.error);
    }, pauseMs);
  };
}
