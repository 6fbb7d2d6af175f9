import { chromium } from "playwright-core";

/** Long, because a wait ends as soon as its condition holds, and a busy machine must not fail a test. */
export const PATIENCE_MS = Number(process.env.ASSAY_TEST_PATIENCE_MS ?? 90_000);

/** A headless browser that can reach this machine alone. */
export function launchBrowser() {
  return chromium.launch({
    executablePath: process.env.CHROME_PATH,
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ],
  });
}

/** Tries a check until it passes, and gives its result. When patience runs out, its last error stands. */
export async function eventually(check, patience = PATIENCE_MS) {
  const deadline = Date.now() + patience;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await new Promise((resolve) => setTimeout(resolve, 100));
    }
  }
}
