import { openEngine } from "../../lakehouse/engine.js";
import { Session } from "../../lakehouse/session.js";
import { toJson, toObjects } from "../../lakehouse/values.js";
import { makeFolder } from "./folders.js";

let duckdb;

/** A session, by default on DuckDB and a new warehouse, with shorthands for reading its results as JSON. */
export async function openLakehouse({ warehouse = makeFolder(), engine = undefined } = {}) {
  const activity = [];
  const session = await Session.open({
    engine: engine ?? (await (duckdb ??= openEngine())),
    warehouse,
    onActivity: (each) => activity.push(each),
  });
  const objects = async (sql) => toObjects(await session.query(sql), toJson);
  const rows = async (sql) => (await objects(sql)).map(Object.values);
  return { session, warehouse, activity, objects, rows, value: async (sql) => (await rows(sql))[0][0] };
}
