// Preloaded into a run's processes, this appends each statement that DuckDB runs to the file in ASSAY_RECORD.
const { appendFileSync } = process.getBuiltinModule("node:fs");
const { createRequire } = process.getBuiltinModule("node:module");
const { isMainThread } = process.getBuiltinModule("node:worker_threads");

if (isMainThread) {
  const { DuckDBConnection } = createRequire(__filename)("@duckdb/node-api");
  const { run, createAppender } = DuckDBConnection.prototype;
  const record = (sql, started = performance.now()) => {
    // Each process numbers its tables from 0, and the replay has one database for all.
    const statement = { sql: sql.replaceAll("__assay_", `__${process.pid}_`), ms: performance.now() - started };
    appendFileSync(process.env.ASSAY_RECORD, `${JSON.stringify(statement)}\n`);
  };

  DuckDBConnection.prototype.run = async function (sql, ...rest) {
    const started = performance.now();
    const result = await run.call(this, sql, ...rest);
    record(sql, started);
    return result;
  };

  DuckDBConnection.prototype.createAppender = function (table) {
    const row = [];
    const rows = [];
    const connection = this;
    return createAppender.call(connection, table).then((appender) => ({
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
