import { serializeSource } from "../../kernels/format/source.js";
import { fromCode } from "../../kernels/format/notebook.js";

/** The text of a `.nb.ts` file with these cells. The first starts on line 2, and three lines separate each from the next. */
export function notebook(...cells) {
  return serializeSource({ cells: cells.map(fromCode) });
}

/**
 * The files of a bundle with one job, `job`. A task is given as its settings, with `code` for its notebook's
 * cells and `after` for its dependencies.
 */
export function jobFiles(tasks, job = {}, rest = {}) {
  const files = {};
  const toTask = (key, { code, after = [], params, ...settings }) => {
    if (code !== undefined) files[`${key}.nb.ts`] = notebook(...[code].flat());
    return {
      task_key: key,
      depends_on: after.map((link) => ({ task_key: link.split(":")[0], outcome: link.split(":")[1] })),
      ...(code === undefined
        ? {}
        : { notebook_task: { notebook_path: `${key}.nb.ts`, base_parameters: params } }),
      ...settings,
    };
  };
  const jobs = {
    job: { ...job, tasks: Object.entries(tasks).map(([key, task]) => toTask(key, task)) },
    ...rest.jobs,
  };
  files["bundle.yml"] = JSON.stringify(
    { bundle: { name: "test" }, resources: { jobs }, ...rest.top },
    null,
    1,
  );
  return files;
}
