import type { Place } from "../../lakehouse/error.js";

/** A job as plain data: what `bundle graph JOB -o json` prints, and what a stored run is drawn from. */
export interface JobGraph {
  job: string;
  name: string;
  description?: string;
  place: Place;
  parameters: { name: string; default: string }[];
  /** Every task stands after those it depends on. */
  tasks: GraphTask[];
}

export interface GraphTask {
  key: string;
  /** The task's type in the bundle file, such as `notebook_task`. */
  type: string;
  description?: string;
  layer?: Layer;
  /** The notebook or SQL file, as an absolute path. */
  file?: string;
  /** What the notebook's widgets get when the job runs with its defaults. */
  parameters: Record<string, string>;
  /** The folder that each of them starts from, if it is a relative path. */
  parameterBases?: Record<string, string>;
  depends_on: { task_key: string; outcome?: string }[];
  place: Place;
}

export const LAYERS = ["raw", "bronze", "silver", "gold", "risk"] as const;

export type Layer = (typeof LAYERS)[number];
