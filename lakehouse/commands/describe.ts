import { describeSnapshot } from "../catalog.js";
import { readHistory } from "../delta/history.js";
import type { Snapshot } from "../delta/snapshot.js";
import { lookUp, resolveQuery, scopeOf } from "../resolve.js";
import { type Column, typeName } from "../schema.js";
import type { Session } from "../session.js";
import type { Cursor } from "../sql/cursor.js";
import { quoteIdentifier } from "../sql/quote.js";
import { readTableName } from "../sql/references.js";
import { parseQuery, startsQuery } from "../sql/statements.js";
import { tagsOf } from "../tags.js";
import { formatTimestamp } from "../time.js";
import type { Rows } from "../values.js";
import { readTable } from "./clauses.js";
import { result, textMap, texts } from "./result.js";

const instant = (millis: number) => formatTimestamp(BigInt(Math.floor(millis)) * 1000n, true);

export async function describe(session: Session, cursor: Cursor): Promise<Rows> {
  const takes = (word: string) =>
    cursor.peek(1) !== undefined && cursor.peek(1)?.key !== "." && cursor.take(word);
  if (takes("HISTORY")) return history(await session.catalog.snapshot(readTable(session, cursor)), cursor);
  if (takes("DETAIL")) return detail(await session.catalog.snapshot(readTable(session, cursor)), cursor);
  takes("TABLE");
  if (takes("QUERY") || startsQuery(cursor.nodes.slice(cursor.position)))
    return listColumns(await session.describe(cursor.text()));
  const isExtended = takes("EXTENDED") || takes("FORMATTED");
  const parts = readTableName(cursor);
  cursor.expectEnd();
  const relation = await lookUp(session, { parts }, scopeOf(session));
  if (relation.kind !== "table")
    return listColumns(await session.describe(`SELECT * FROM ${parts.map(quoteIdentifier).join(".")}`));
  const { columns, rows } = listColumns(relation.snapshot.columns);
  const { name, location, comment = "", partitionColumns, properties } = describeSnapshot(relation.snapshot);
  const facts = {
    Name: name,
    Location: location,
    Provider: "delta",
    Comment: comment,
    "Partition Columns": partitionColumns.join(", "),
    ...properties,
  };
  const extra = [["# Detailed Table Information", ""], ...Object.entries(facts)].map((pair) => [
    ...pair,
    null,
    [],
  ]);
  return { columns, rows: isExtended ? [...rows, ...extra] : rows };
}

function listColumns(columns: Column[]): Rows {
  return result(
    { col_name: "string", data_type: "string", comment: "string", tags: texts },
    columns.map((each) => [
      each.name,
      typeName(each.type),
      typeof each.metadata.comment === "string" ? each.metadata.comment : null,
      tagsOf(each),
    ]),
  );
}

function history({ table }: Snapshot, cursor: Cursor): Rows {
  const limit = cursor.take("LIMIT") ? cursor.number() : Infinity;
  cursor.expectEnd();
  const asTexts = (values: Record<string, unknown> = {}) =>
    Object.fromEntries(
      Object.entries(values).map(([key, value]) => [
        key,
        typeof value === "string" ? value : JSON.stringify(value),
      ]),
    );
  return result(
    {
      version: "long",
      timestamp: "timestamp",
      operation: "string",
      operationParameters: textMap,
      readVersion: "long",
      isBlindAppend: "boolean",
      operationMetrics: textMap,
      engineInfo: "string",
    },
    readHistory(table)
      .reverse()
      .slice(0, limit)
      .map((entry) => [
        BigInt(entry.version),
        instant(entry.timestamp),
        entry.operation ?? null,
        asTexts(entry.operationParameters),
        entry.readVersion === undefined ? null : BigInt(entry.readVersion),
        entry.isBlindAppend ?? null,
        asTexts(entry.operationMetrics),
        entry.engineInfo ?? null,
      ]),
  );
}

function detail(snapshot: Snapshot, cursor: Cursor): Rows {
  cursor.expectEnd();
  const { metadata, protocol } = snapshot;
  const { name, location, comment, partitionColumns, files, bytes, properties } = describeSnapshot(snapshot);
  return result(
    {
      format: "string",
      id: "string",
      name: "string",
      description: "string",
      location: "string",
      createdAt: "timestamp",
      lastModified: "timestamp",
      partitionColumns: texts,
      numFiles: "long",
      sizeInBytes: "long",
      properties: textMap,
      minReaderVersion: "integer",
      minWriterVersion: "integer",
      tableFeatures: texts,
    },
    [
      [
        "delta",
        metadata.id,
        name,
        comment ?? null,
        location,
        metadata.createdTime === undefined ? null : instant(metadata.createdTime),
        instant(snapshot.timestamp),
        partitionColumns,
        BigInt(files),
        BigInt(bytes),
        properties,
        protocol.minReaderVersion,
        protocol.minWriterVersion,
        protocol.writerFeatures ?? [],
      ],
    ],
  );
}

export async function explain(session: Session, cursor: Cursor): Promise<Rows> {
  if (!cursor.take("EXTENDED")) cursor.take("FORMATTED");
  const { sql } = await resolveQuery(session, parseQuery(cursor.text()));
  const { rows } = await session.connection.query(`EXPLAIN ${sql}`);
  const lines = rows
    .flatMap((row) => row.slice(-1))
    .flatMap((plan) => (typeof plan === "string" ? plan.trimEnd().split("\n") : []));
  return result(
    { plan: "string" },
    lines.map((line) => [line]),
  );
}
