import { copyFile } from "node:fs/promises";
import { basename } from "node:path";
import type { SparkConnection } from "../../spark/connection.js";
import { quoteString } from "../../sql/quote.js";
import type { Scan } from "./dialect.js";

/** Spark splits a large file into blocks, and gives the rows of a block ascending ids. */
const place = [
  "_metadata.file_path AS _url",
  "_metadata.file_block_start AS _block",
  "monotonically_increasing_id() AS _id",
];
const quoting = { quote: '"', escape: '"' };

export async function scanOnSpark(
  connection: SparkConnection,
  request: Scan,
  scratchPath: (suffix: string) => string,
): Promise<string> {
  const { layout, firstFile, rowCounts } = request;
  const gzip = "gzip" in layout && layout.gzip;
  const paths = await Promise.all(request.paths.map((path) => toReadable(path, gzip, scratchPath)));
  const finish = (rows: string, columns: string, row = "CAST(NULL AS BIGINT)") => {
    const files = paths.map(
      (path, i) => `(${quoteString(path.replaceAll("\\", "/").replace(/^\/+/, ""))}, ${firstFile + i})`,
    );
    return `
      SELECT /*+ BROADCAST(files) */ coalesce(_number, raise_error('Spark read an unknown file: ' || _url)) AS _file,
        ${row} AS _row, ${columns}
      FROM (${rows}) AS scanned LEFT JOIN (VALUES ${files.join(", ")}) AS files(_path, _number)
        ON _path = regexp_replace(url_decode(replace(_url, '+', '%2B')), '^file:/+', '')`;
  };

  if (layout.format === "parquet") {
    const source = { format: "parquet", paths, options: { mergeSchema: "true" } };
    const rows = await connection.read(source, [
      "_metadata.file_path AS _url",
      "_metadata.row_index AS _id",
      "*",
    ]);
    return finish(rows, "scanned.* EXCEPT (_url, _id)", "_id + 1");
  }
  const names = layout.format === "csv" ? Array.from({ length: layout.width }, (_, i) => `f${i}`) : ["text"];
  const schema = names.map((name) => `${name} STRING`).join(", ");
  if (layout.format === "csv" && !layout.inPlace) {
    const source = {
      format: "csv",
      paths,
      schema,
      options: { ...quoting, multiLine: "true", lineSep: "\n" },
    };
    return finish(await connection.read(source, [...place.slice(0, 1), "*"]), names.join(", "));
  }

  const lines = await connection.read({ format: "text", paths }, [
    ...place.slice(0, rowCounts ? 3 : 1),
    "value AS text",
  ]);
  const rows = layout.format === "csv" ? parseLines(lines, schema, layout.delimiter, layout.header) : lines;
  return rowCounts ? finish(numbered(rows), names.join(", "), "_place") : finish(rows, names.join(", "));
}

/** Leaves out every line that is not a whole record. A line with an odd number of quotes is part of one. */
function parseLines(lines: string, schema: string, delimiter: string, header: string | undefined): string {
  const options = {
    ...quoting,
    sep: delimiter.replaceAll("\\", "\\\\"),
    unescapedQuoteHandling: "RAISE_ERROR",
    columnNameOfCorruptRecord: "_bad",
  };
  const settings = Object.entries(options).flat().map(quoteString).join(", ");
  const isWhole = `(length(text) - length(replace(text, '"', ''))) % 2 = 0`;
  return `
    SELECT * FROM (
      SELECT *, inline(array(from_csv(text, '${schema}, _bad STRING', map(${settings}))))
      FROM (${lines}) WHERE text NOT IN ('', ${quoteString(header ?? "")}) AND ${isWhole}
    ) WHERE _bad IS NULL`;
}

/** A row's place in its block, plus the rows of the blocks before, so that no file goes through one task. */
function numbered(rows: string): string {
  const counts = `SELECT _url, _block, count(*) AS _count FROM (${rows}) GROUP BY _url, _block`;
  const starts = `SELECT _url, _block, sum(_count) OVER (PARTITION BY _url ORDER BY _block) - _count AS _start FROM (${counts})`;
  return `
    SELECT /*+ BROADCAST(starts) */ *, _start + row_number() OVER (PARTITION BY _url, _block ORDER BY _id) AS _place
    FROM (${rows}) JOIN (${starts}) AS starts USING (_url, _block)`;
}

/** Spark goes by a file's name: it skips a hidden one without a word, and unpacks by the extension. */
async function toReadable(
  path: string,
  gzip: boolean,
  scratchPath: (suffix: string) => string,
): Promise<string> {
  const name = basename(path);
  if (
    !/^[._]|:/.test(name) &&
    /\.(gz|bz2|zstd?|lz4|snappy|deflate)$/.exec(name)?.[1] === (gzip ? "gz" : undefined)
  )
    return path;
  const copy = scratchPath(gzip ? ".gz" : "");
  await copyFile(path, copy);
  return copy;
}
