import { createReadStream } from "node:fs";
import { open } from "node:fs/promises";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { AssayError, hasCode, messageOf } from "../../error.js";
import type { SourceFile } from "../store/store.js";

const chunkBytes = 256 * 1024;

export async function isGzipped(file: SourceFile): Promise<boolean> {
  const handle = await open(file.path).catch((error: unknown) => {
    throw unreadable(file, error);
  });
  try {
    const { buffer } = await handle.read(Buffer.alloc(2), 0, 2, 0);
    return buffer[0] === 0x1f && buffer[1] === 0x8b;
  } finally {
    await handle.close();
  }
}

/** A file's content, unpacked if it is gzipped. */
export async function* readBytes(file: SourceFile): AsyncGenerator<Buffer> {
  const gzipped = await isGzipped(file);
  const raw = createReadStream(file.path, { highWaterMark: chunkBytes });
  // An error in either stream reaches the loop below.
  const stream = gzipped ? pipeline(raw, createGunzip({ chunkSize: chunkBytes }), () => undefined) : raw;
  try {
    yield* stream as AsyncIterable<Buffer>;
  } catch (error) {
    throw unreadable(file, error);
  }
}

/** The start of a file's content: enough to tell its format and layout. */
export async function readHead(file: SourceFile): Promise<Buffer> {
  for await (const chunk of readBytes(file)) return chunk;
  return Buffer.alloc(0);
}

function unreadable(file: SourceFile, cause: unknown): AssayError {
  let reason = messageOf(cause);
  if (hasCode(cause, "EACCES", "EPERM")) reason = "permission is denied";
  if (hasCode(cause, "Z_BUF_ERROR", "Z_DATA_ERROR")) reason = "the gzip data is damaged or cut short";
  return new AssayError(`Cannot read ${file.name}: ${reason}.`, { cause });
}
