// https://github.com/delta-io/delta/blob/master/PROTOCOL.md#deletion-vector-format
// https://github.com/RoaringBitmap/RoaringFormatSpec
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { AssayError, messageOf } from "../error.js";
import { type DeletionVector, localPath } from "./actions.js";

const PORTABLE_MAGIC = 1681511377;
const COOKIE_WITH_RUNS = 12347;
const COOKIE_WITHOUT_RUNS = 12346;
const MAX_ARRAY_SIZE = 4096;
const Z85 = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ.-:+=^!/*?&<>()[]{}@%$#";

/** The file that holds a vector, unless it is inline. */
export function maybeVectorFile(
  location: string,
  { storageType, pathOrInlineDv }: DeletionVector,
): string | undefined {
  if (storageType === "i") return undefined;
  if (storageType === "p") return localPath(location, pathOrInlineDv);
  if (storageType !== "u")
    throw new AssayError(`${location} has a deletion vector of unknown kind "${storageType}".`);
  const hex = decodeZ85(pathOrInlineDv.slice(-20)).toString("hex");
  const uuid = hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
  return join(location, pathOrInlineDv.slice(0, -20), `deletion_vector_${uuid}.bin`);
}

/** The positions, from 0, of the rows that are deleted from a data file. */
export async function readDeletedRows(location: string, vector: DeletionVector): Promise<number[]> {
  const file = maybeVectorFile(location, vector);
  try {
    const rows = decodeBitmaps(
      file ? unframe(await readFile(file), vector) : decodeZ85(vector.pathOrInlineDv),
    );
    if (rows.length !== vector.cardinality)
      throw new Error(`it marks ${rows.length} rows, not ${vector.cardinality}`);
    return rows;
  } catch (error) {
    throw new AssayError(`The deletion vector in ${file ?? location} cannot be read: ${messageOf(error)}.`, {
      cause: error,
    });
  }
}

function unframe(bytes: Buffer, { offset = 1, sizeInBytes }: DeletionVector): Buffer {
  if (bytes[0] !== 1) throw new Error("its format version is not 1");
  const data = bytes.subarray(offset + 4, offset + 4 + sizeInBytes);
  if (bytes.readUInt32BE(offset + 4 + sizeInBytes) !== crc32(data)) throw new Error("its checksum is wrong");
  return data;
}

function decodeZ85(text: string): Buffer {
  const bytes = Buffer.alloc(Math.floor(text.length / 5) * 4);
  for (let i = 0; i < bytes.length / 4; i++) {
    const digits = Array.from(text.slice(i * 5, i * 5 + 5), (character) => Z85.indexOf(character));
    bytes.writeUInt32BE(
      digits.reduce((value, digit) => value * 85 + digit),
      i * 4,
    );
  }
  return bytes;
}

function decodeBitmaps(bytes: Buffer): number[] {
  if (bytes.readUInt32LE(0) !== PORTABLE_MAGIC) throw new Error("it is not a portable Roaring bitmap");
  const rows: number[] = [];
  let at = 12;
  for (let buckets = bytes.readUInt32LE(4); buckets > 0; buckets--)
    at = decodeBitmap(bytes, at + 4, bytes.readUInt32LE(at) * 2 ** 32, rows);
  return rows;
}

/** Adds the values of one 32-bit bitmap to `rows`, and returns where it ends. */
function decodeBitmap(bytes: Buffer, start: number, high: number, rows: number[]): number {
  const cookie = bytes.readUInt16LE(start);
  const hasRuns = cookie === COOKIE_WITH_RUNS;
  if (!hasRuns && cookie !== COOKIE_WITHOUT_RUNS) throw new Error("it is not a Roaring bitmap");
  const count = hasRuns ? bytes.readUInt16LE(start + 2) + 1 : bytes.readUInt32LE(start + 4);
  const header = start + (hasRuns ? 4 + Math.ceil(count / 8) : 8);
  const hasOffsets = !hasRuns || count >= 4;
  let at = header + count * (hasOffsets ? 8 : 4);
  const next = () => bytes.readUInt16LE((at += 2) - 2);
  for (let i = 0; i < count; i++) {
    const base = high + bytes.readUInt16LE(header + i * 4) * 2 ** 16;
    const size = bytes.readUInt16LE(header + i * 4 + 2) + 1;
    if (hasRuns && bytes.readUInt8(start + 4 + (i >> 3)) & (1 << (i & 7))) {
      for (let runs = next(); runs > 0; runs--) {
        const first = next();
        for (let value = first, last = first + next(); value <= last; value++) rows.push(base + value);
      }
    } else if (size <= MAX_ARRAY_SIZE) {
      for (let n = 0; n < size; n++) rows.push(base + next());
    } else {
      for (let word = 0; word < 4096; word++) {
        const bits = next();
        for (let bit = 0; bit < 16; bit++) if (bits & (1 << bit)) rows.push(base + word * 16 + bit);
      }
    }
  }
  return at;
}
