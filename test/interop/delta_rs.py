"""delta-rs as a peer. Reads a JSON list of requests on stdin, and prints a JSON list of answers."""

import base64
import datetime
import decimal
import json
import sys

import pyarrow as pa
from deltalake import DeltaTable, QueryBuilder, write_deltalake


def plain(value, kind):
    """A value as Assay prints it in JSON, but with every decimal and 64-bit integer as text."""
    if value is None:
        return None
    if pa.types.is_map(kind):
        return {str(key): plain(item, kind.item_type) for key, item in value}
    if pa.types.is_struct(kind):
        return {field.name: plain(value[field.name], field.type) for field in kind}
    if isinstance(value, list):
        return [plain(item, kind.value_type) for item in value]
    if isinstance(value, datetime.datetime):
        precision = "microseconds" if value.microsecond % 1000 else "milliseconds" if value.microsecond else "seconds"
        return value.replace(tzinfo=None).isoformat(timespec=precision) + ("Z" if value.tzinfo else "")
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, bytes):
        return base64.b64encode(value).decode()
    if isinstance(value, decimal.Decimal):
        return format(value, "f")
    return str(value) if pa.types.is_int64(kind) else value


def query(sql, table=None):
    builder = QueryBuilder() if table is None else QueryBuilder().register("t", table)
    return pa.table(builder.execute(sql).read_all())


def read(path, version=None, where="true"):
    rows = query(f"SELECT * FROM t WHERE {where}", DeltaTable(path, version=version))
    columns = [[plain(value, column.type) for value in column.to_pylist()] for column in rows.columns]
    return {"names": rows.column_names, "rows": list(zip(*columns))}


def run(path, code):
    """Runs a line of Python that sees `path`, `table()`, `rows(sql)` and `write`."""
    names = {"path": path, "table": lambda: DeltaTable(path), "rows": query, "write": write_deltalake}
    exec(code, names)
    return read(path)


json.dump([(run if "code" in request else read)(**request) for request in json.load(sys.stdin)], sys.stdout)
