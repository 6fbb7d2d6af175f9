// Preloaded into a run's processes, this appends each statement that DuckDB runs to the file in ASSAY_RECORD.
const { appendFileSync } = process.getBuiltinModule("node:fs");
const { createRequire } = process.getBuiltinModule("node:module");
const { isMainThread } = process.getBuiltinModule("node:worker_threads");

if (isMainThread) {
  const { DuckDBConnection } = createRequire(__filename)("@duckdb/node-api");
  const { run, createAppender } = DuckDBConnection.prototype;
  // Each process numbers its tables from 0, and the replay has one database for all.
  const record = (sql) =>
    appendFileSync(
      process.env.ASSAY_RECORD,
      `${JSON.stringify(sql.replaceAll("__assay_", `__${process.pid}_`))}\n`,
    );

  DuckDBConnection.prototype.run = async function (sql, ...rest) {
    const result = await run.call(this, sql, ...rest);
    record(sql);
    return result;
  };

  DuckDBConnection.prototype.createAppender = function (table) {
    const row = [];
    const rows = [];
    return createAppender.call(this, table).then((appender) => ({
      appendNull: () => (row.push("NULL"), appender.appendNull()),
      appendVarchar: (text) => (row.push(`'${text.replaceAll("'", "''")}'`), appender.appendVarchar(text)),
      endRow: () => (rows.push(`(${row.splice(0).join(", ")})`), appender.endRow()),
      closeSync() {
        appender.closeSync();
        if (rows.length > 0) record(`INSERT INTO ${table} VALUES ${rows.join(", ")}`);
      },
    }));
  };
}
