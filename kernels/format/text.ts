import { readFileSync, statSync } from "node:fs";
import { AssayError, hasCode, messageOf } from "../../lakehouse/error.js";

/** Reads a file that a person wrote: UTF-8, or UTF-16 with a byte-order mark. Anything else is refused. */
export function readText(file: string, maxMebibytes: number): string {
  let bytes: Buffer;
  try {
    const stats = statSync(file);
    if (!stats.isFile()) throw new AssayError(`${file} is not a file.`);
    if (stats.size > maxMebibytes * 2 ** 20)
      throw new AssayError(`${file} is larger than the limit of ${maxMebibytes} MiB.`);
    bytes = readFileSync(file);
  } catch (cause) {
    if (cause instanceof AssayError) throw cause;
    throw new AssayError(
      hasCode(cause, "ENOENT")
        ? `There is no file at ${file}.`
        : `${file} cannot be read: ${messageOf(cause)}`,
      { cause },
    );
  }
  const encoding = { fffe: "utf-16le", feff: "utf-16be" }[bytes.toString("hex", 0, 2)] ?? "utf-8";
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    if (!text.includes("\0")) return text;
  } catch {
    // Reported below, with its line.
  }
  const line =
    bytes
      .toString()
      .split("\n")
      .findIndex((text) => text.includes("\uFFFD") || text.includes("\0")) + 1;
  throw new AssayError(`${file}:${Math.max(line, 1)}: this is not UTF-8 text. Save the file as UTF-8.`);
}
