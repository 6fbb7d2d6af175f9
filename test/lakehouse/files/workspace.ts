import { join } from "node:path";
import { openEngine } from "../../../lakehouse/engine.js";
import { readFiles } from "../../../lakehouse/files/read.js";
import { saveTable } from "../../../lakehouse/quality/save.js";
import { typeName } from "../../../lakehouse/schema.js";
import { Session } from "../../../lakehouse/session.js";
import { toJson, toObjects } from "../../../lakehouse/values.js";
import { makeFolder } from "../../support/folders.js";

const engines = new Map();
const sessions = [];

afterEach(async () => {
  for (const session of sessions.splice(0)) await session.close();
});

after(async () => {
  for (const engine of engines.values()) await engine.close();
  engines.clear();
});

/** A folder with these files, and a session on a new warehouse. `ASSAY_TEST_ENGINE` runs these tests on Spark. */
export async function openWorkspace(
  files = {},
  { folder = makeFolder(files), engine = process.env.ASSAY_TEST_ENGINE } = {},
) {
  if (!engines.has(engine)) engines.set(engine, await openEngine({ engine }));
  const activities = [];
  const session = await Session.open({
    engine: engines.get(engine),
    warehouse: join(folder, ".assay"),
    onActivity: (activity) => activities.push(activity),
  });
  sessions.push(session);
  const rows = async (query) => toObjects(await session.query(query), toJson);
  const read = (path, options = {}) =>
    readFiles(session, path.startsWith("s3:") ? path : join(folder, path), options);
  return {
    folder,
    session,
    activities,
    rows,
    read,
    save: (query, table, options = {}) => saveTable(session, query, table, options),
    values: async (query) => (await rows(query)).map(Object.values),
    types: async (query) =>
      Object.fromEntries((await session.describe(query)).map(({ name, type }) => [name, typeName(type)])),
    warnings: () => activities.flatMap((each) => (each.kind === "warning" ? [each.message] : [])).join("\n"),
    /** File name, line and reason. */
    quarantined: async () =>
      (await rows("SELECT * FROM quarantine ORDER BY source_file, line")).map(
        ({ source_file, line, reason }) => [source_file?.slice(folder.length + 1) ?? null, line, reason],
      ),
  };
}
