// Where the two raw feeds come from: the generator's volumes, or the user's own files.
import {
  AssayError,
  type ColumnType,
  createDataFrame,
  type DataFrame,
  dbutils,
  type FilesWritten,
  read,
  sql,
} from "assay";

const feeds = {
  devices: { volume: "raw_device_sdk", time: "query_timestamp" },
  transactions: { volume: "raw_app_transactions", time: "transaction_timestamp" },
};

type Feed = keyof typeof feeds;

/** The user's file or folder for a feed, or "". */
function ownFiles(feed: Feed): string {
  return dbutils.widgets.getPath(`raw_${feed}`);
}

/** One real feed is enough to stop both generators: invented devices must not score real transactions. */
export function isSimulated(): boolean {
  return ownFiles("devices") === "" && ownFiles("transactions") === "";
}

function volumeOf(feed: Feed): string {
  return `/Volumes/${dbutils.widgets.get("catalog")}/${dbutils.widgets.get("schema")}/${feeds[feed].volume}`;
}

/** Stops at a mistyped path before any table is replaced. Globs and URLs are left to the reader. */
export async function checkOwnFiles(): Promise<void> {
  for (const feed of ["devices", "transactions"] as const) {
    const path = ownFiles(feed);
    if (path === "" || /[*?[{]|:\/\//.test(path) || (await dbutils.fs.exists(path))) continue;
    throw new AssayError(`The parameter "raw_${feed}" names ${path}, but there is no such file or folder.`);
  }
}

/**
 * These columns of each record, with `_record` (all of it, as JSON), `_source_file` and `_line`. A write of
 * this frame sends what could not be read to `quarantine`.
 */
export function readFeed(
  feed: Feed,
  columns: Record<string, { type: ColumnType; required: true }>,
): DataFrame {
  const path = isSimulated() ? volumeOf(feed) : ownFiles(feed);
  if (path !== "") return read(path, { columns, otherColumns: "ignore", origin: true });
  console.warn(`There are no ${feed}: with your own files for one feed, give raw_${feed} too.`);
  const types = Object.fromEntries(Object.entries(columns).map(([name, { type }]) => [name, type]));
  return createDataFrame([], { ...types, _source_file: "string", _line: "bigint", _record: "string" });
}

/** Writes records as NDJSON into the feed's volume, in a `yyyy/mm/dd` folder for each day. */
export function landFeed(feed: Feed, records: DataFrame): Promise<FilesWritten> {
  const time = sql.id(feeds[feed].time);
  return sql`
    SELECT *, substr(${time}, 1, 4) AS year, substr(${time}, 6, 2) AS month, substr(${time}, 9, 2) AS day
    FROM ${records}
  `.saveAsFiles(volumeOf(feed), { partitionBy: ["year", "month", "day"], folderStyle: "plain" });
}
