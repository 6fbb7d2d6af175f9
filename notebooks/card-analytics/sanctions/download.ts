import { createHash, randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, rename, rm, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";

export interface Fetched<T> {
  content: T;
  /** Why the content is an old copy, if it is. */
  problem?: string;
}

const FRESH_MS = 24 * 3_600_000;
const TIMEOUT_MS = 120_000;
const MAX_BYTES = 256 * 2 ** 20;

/**
 * Downloads a list at most once a day. A download replaces the cached copy only once `parse` has accepted it,
 * so an error page or half a file is never kept.
 */
export async function fetchCached<T>(
  url: string,
  folder: string,
  parse: (file: string) => Promise<T>,
): Promise<Fetched<T>> {
  const file = join(folder, createHash("sha256").update(url).digest("hex").slice(0, 16));
  const saved = existsSync(file) ? (await stat(file)).mtime : undefined;
  if (saved && Date.now() - saved.getTime() < FRESH_MS) return { content: await parse(file) };

  const draft = `${file}-${randomUUID()}`;
  try {
    await mkdir(folder, { recursive: true });
    await writeFile(draft, download(url));
    const content = await parse(draft);
    await rename(draft, file);
    return { content };
  } catch (error) {
    if (!saved) throw error;
    const problem = `${explain(error)}, so its copy of ${saved.toISOString().slice(0, 10)} was used to find hits`;
    return { content: await parse(file), problem };
  } finally {
    await rm(draft, { force: true });
  }
}

async function* download(url: string): AsyncGenerator<Uint8Array> {
  if (new URL(url).password) throw new Error("a URL with a password in it is not supported");
  const response = await fetch(url, { signal: AbortSignal.timeout(TIMEOUT_MS) });
  if (response.status !== 200 || !response.body)
    throw new Error(`the server answered ${response.status} ${response.statusText}`);
  let size = 0;
  const reader = (response.body as ReadableStream<Uint8Array>).getReader();
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    if ((size += next.value.length) > MAX_BYTES)
      throw new Error(`it is larger than the limit of ${MAX_BYTES / 2 ** 20} MiB`);
    yield next.value;
  }
}

/** `fetch` keeps the reason for a failure in its cause. */
export function explain(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const cause = error instanceof TypeError && error.cause instanceof Error ? ` (${error.cause.message})` : "";
  return error.message.replace(/\.$/, "") + cause;
}
