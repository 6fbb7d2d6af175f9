// What Assay's kernel adds to Jupyter's messaging protocol. Any Jupyter client can ignore all of it.
import type { Activity } from "../lakehouse/activity.js";
import type { ErrorDetails, Place } from "../lakehouse/error.js";
import type { Json } from "../lakehouse/values.js";
import type { LanguageRequests } from "./language/questions.js";
import type { PreviewRequests } from "./preview/view.js";

export const TABLE_MIME = "application/vnd.assay.table.v1+json";
/** The newest Vega-Lite type that JupyterLab draws without an extension. */
export const VEGA_LITE_MIME = "application/vnd.vegalite.v5+json";

/** The comm target on which a client calls the kernel: see `KernelRequests`. */
export const COMM_TARGET = "assay";

/** Where and with what a notebook runs. */
export interface NotebookContext {
  /** The notebook's file. Relative imports, `%run` and the working directory start from its folder. */
  path?: string;
  warehouse: string;
  engine?: string;
  /** Widget values. `catalog` and `schema` also set the default for unqualified table names. */
  parameters: Record<string, string>;
  /** The folder that a relative path in a parameter starts from, by parameter name. Default: the notebook's. */
  parameterBases?: Record<string, string>;
  /** What `process.argv` holds after the script's name. */
  args?: string[];
  /** What upstream tasks set through `dbutils.jobs.taskValues`, by task key. Absent outside a job. */
  taskValues?: Record<string, Record<string, Json>>;
  /** Shows columns tagged as personal data as they are. */
  showPersonalData?: boolean;
  /** The engine's share of the machine. */
  threads?: number;
  memoryBytes?: number;
}

export interface Widget {
  name: string;
  type: "text" | "dropdown";
  label?: string;
  choices?: string[];
  defaultValue: string;
  value: string;
}

/**
 * Calls, by method. A client opens a comm with `{ method, params }` as its data, and the kernel closes it
 * with `{ result }` or `{ error }`. Calls do not wait behind a running cell.
 */
export interface KernelRequests extends PreviewRequests, LanguageRequests {
  /** Starts a notebook in a fresh scope. */
  open: { params: NotebookContext; result: null };
  /** Loads the compiler and DuckDB ahead of the first notebook. */
  warmUp: { params: null; result: null };
  /** Changes widget values and keeps the scope. */
  setParameters: { params: Record<string, string>; result: null };
  widgets: { params: null; result: Widget[] };
  /** The parameters that the notebook has declared or asked for so far. */
  knownParameters: { params: null; result: string[] };
  /** Ends the notebook. A kernel that it left with work running is not `reusable`. */
  close: { params: null; result: { reusable: boolean } };
}

/** `metadata.assay` of an `execute_request`: where the cell's source stands, for error messages. */
export interface CellOrigin {
  file: string;
  /** The line on which the source starts. In an `.ipynb` file lines count within the cell. */
  line: number;
  /** The cell's position in the notebook, from 0. */
  cell: number;
}

/** `metadata.assay` of an `execute_reply`. */
export interface CellReport {
  activity: Activity[];
  taskValues: Record<string, Json>;
  /** The parameters that the cell read, and the modules and other files of code that it ran. */
  used: { parameters: string[]; files: string[] };
  /** The value given to `dbutils.notebook.exit`, if the cell ended the notebook. */
  exit?: string;
  failure?: Failure;
}

export interface Failure extends ErrorDetails {
  message: string;
  /** The message says all, as it does for bad input. Otherwise the user's code threw, and its stack matters. */
  expected?: boolean;
  place?: Place;
  /** The position in the notebook, from 0, of the cell that was running. */
  cell?: number;
}

/** The data of a `TABLE_MIME` output. */
export interface TablePreview {
  /** `type` is the Spark SQL name. */
  columns: { name: string; type: string }[];
  /** The first page, each value as its exact text. */
  rows: (string | null)[][];
  totalRows: number;
  /** The columns whose values are masked as personal data. */
  masked?: string[];
  /** Names the whole result, for as long as the notebook stays open in the kernel that made it. */
  resultId: string;
}
