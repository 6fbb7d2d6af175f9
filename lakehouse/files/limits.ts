import { AssayError, formatPlace, type Place } from "../error.js";

export const maxRecordBytes = 4 * 1024 * 1024;
export const maxNesting = 64;
export const maxColumns = 2000;

export function recordTooLong(place: Place): AssayError {
  return new AssayError(
    `${formatPlace(place)}: this line or record is longer than the limit of ${maxRecordBytes / 2 ** 20} MiB.`,
  );
}

export function nestedTooDeeply(place: Place): AssayError {
  return new AssayError(
    `${formatPlace(place)}: this record is nested deeper than the limit of ${maxNesting} levels.`,
  );
}

export function checkColumnCount(count: number, file: string): void {
  if (count > maxColumns) throw new AssayError(`${file} has more columns than the limit of ${maxColumns}.`);
}
