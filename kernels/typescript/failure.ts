import { inspect } from "node:util";
import { AssayError, formatPlace } from "../../lakehouse/error.js";
import { callerOf } from "../api/callers.js";
import type { Failure } from "../protocol.js";
import type { Frame, SourceMaps } from "./source-maps.js";
import { CompileError } from "./transpile.js";

export interface DescribedFailure {
  ename: string;
  evalue: string;
  traceback: string[];
  failure: Failure;
}

const MAX_FRAMES = 12;

const passedFrames = new WeakMap<object, (() => Frame | undefined)[]>();

/** Notes a place that an error passed through and that its stack trace may lack: a wait, an import, a `%run`. */
export function blame<T>(error: T, frame: () => Frame | undefined): T {
  if (typeof error === "object" && error !== null) {
    passedFrames.set(error, [...(passedFrames.get(error) ?? []), frame]);
  }
  return error;
}

/** Describes what a cell threw by the user's own files and lines. `cell` serves when nothing better is known. */
export function describeFailure(thrown: unknown, maps: SourceMaps, cell: Frame): DescribedFailure {
  const error =
    thrown instanceof Error ? thrown : new Error(typeof thrown === "string" ? thrown : inspect(thrown));
  const expected = error instanceof AssayError;
  const frames = findFrames(error, maps);
  const [innermost = cell] = frames;
  const message = expected ? error.message : `${error.name}: ${error.message}`;
  const traceback = [
    ...message.split("\n"),
    ...(!expected && error.cause instanceof Error ? [`Caused by ${String(error.cause)}`] : []),
    ...formatFrame(innermost),
    ...frames.slice(1, MAX_FRAMES).flatMap((frame) => formatFrame({ ...frame, text: undefined })),
    ...(process.env.ASSAY_DEBUG ? ["", ...inspect(error).split("\n")] : []),
  ];
  const failure = { message, expected, place: innermost.place, ...(expected ? error.details : {}) };
  return { ename: error.name, evalue: error.message, traceback, failure };
}

function findFrames(error: Error, maps: SourceMaps): Frame[] {
  const frames = [
    ...(error instanceof CompileError ? [{ place: error.place }] : []),
    ...maps.findFrames(error.stack ?? ""),
    ...maps.findFrames(callerOf(error) ?? ""),
    ...(passedFrames.get(error) ?? []).flatMap((frame) => frame() ?? []),
  ];
  const lineOf = ({ place }: Frame) => `${place.file}:${place.line}`;
  return frames.filter((frame, i) => frames.findIndex((other) => lineOf(other) === lineOf(frame)) === i);
}

function formatFrame({ name, place, text }: Frame): string[] {
  const at = `    at ${name ? `${name} (${formatPlace(place)})` : formatPlace(place)}`;
  return text?.trim() ? [at, `      ${place.line} | ${text.trim().slice(0, 200)}`] : [at];
}
