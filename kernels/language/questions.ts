// Questions about the TypeScript of a notebook. They carry its cells, so a kernel answers them for any notebook.
import type { Place } from "../../lakehouse/error.js";
import type { Cell } from "../format/notebook.js";

export interface NotebookText {
  /** The notebook's file, from whose folder imports are resolved. It need not exist. */
  path: string;
  cells: Pick<Cell, "language" | "source">[];
}

/** A cell's position from 0, and a UTF-16 offset in its source. */
export interface Cursor {
  cell: number;
  offset: number;
}

export interface Span {
  start: number;
  end: number;
}

export interface Completions extends Span {
  /** `kind` is the compiler's word, such as `method`. An item with a `span` replaces that instead. */
  items: { label: string; kind: string; sortText: string; insertText?: string; span?: Span }[];
}

export interface Description {
  signature: string;
  /** Markdown. */
  documentation: string;
}

export interface SignatureHelp {
  signatures: (Description & { parameters: string[] })[];
  activeSignature: number;
  activeParameter: number;
}

export interface CellProblem extends Span {
  cell: number;
  message: string;
  code: number;
}

export type Question = NotebookText & Cursor;

export interface LanguageRequests {
  /** `trigger` is the character that was just typed, if that is what asks. */
  complete: { params: Question & { trigger?: string }; result: Completions };
  describeCompletion: { params: Question & { label: string }; result: Description | null };
  hover: { params: Question; result: (Description & Span) | null };
  signatureHelp: { params: Question; result: SignatureHelp | null };
  definitions: { params: Question; result: (Cursor | Required<Place>)[] };
  /** The frame that a cell displays, as an expression, if it plainly displays one. */
  displayedFrame: { params: NotebookText & { cell: number }; result: string | null };
  diagnose: { params: NotebookText; result: CellProblem[] };
}
