// Facts that are committed with a table's rows, such as which files those rows came from.
//
// Each batch is a file, `_assay/facts/<sequence>.json`, that names the batch before it. It is written first,
// and means nothing until a commit's `txn` action holds its sequence. That action survives checkpoints, log
// clean-up and other writers, and Spark can commit one too.
import { readFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import type { Table } from "../catalog.js";
import { AssayError, messageOf } from "../error.js";
import type { Json } from "../values.js";
import type { Txn } from "./actions.js";
import { putIfAbsent } from "./durable.js";
import type { Snapshot } from "./snapshot.js";

export interface Facts {
  /** Changes with each commit that has facts. It is 0 for a table that has had none. */
  sequence: number;
  entries: Json[];
}

interface FactsFile {
  format: number;
  /** The sequence whose entries come before these, or 0. */
  previous: number;
  entries: Json[];
}

const APP_ID = "assay.facts";
const FORMAT = 1;

export function sequenceOf(snapshot: Snapshot | undefined): number {
  return snapshot?.txns.get(APP_ID)?.version ?? 0;
}

function factsFile({ location }: Table, sequence: number): string {
  return join(location, "_assay", "facts", `${sequence}.json`);
}

export function readFacts(snapshot: Snapshot | undefined): Facts {
  const batches: Json[][] = [];
  for (let sequence = sequenceOf(snapshot); snapshot && sequence > 0;) {
    const { previous, entries } = readFactsFile(factsFile(snapshot.table, sequence));
    batches.push(entries);
    sequence = previous;
  }
  return { sequence: sequenceOf(snapshot), entries: batches.reverse().flat() };
}

function readFactsFile(file: string): FactsFile {
  try {
    const facts = JSON.parse(readFileSync(file, "utf8")) as FactsFile;
    if (facts.format !== FORMAT)
      throw new Error(`its format is ${facts.format}, and this Assay knows ${FORMAT}`);
    return facts;
  } catch (error) {
    throw new AssayError(`The record of loaded data in ${file} cannot be read: ${messageOf(error)}.`, {
      cause: error,
    });
  }
}

/** Stores entries to follow those of `previous`, and returns the action that makes them count. */
export async function stageFacts(
  table: Table,
  current: number,
  previous: number,
  entries: Json[],
): Promise<Txn> {
  const content = JSON.stringify({ format: FORMAT, previous, entries } satisfies FactsFile);
  for (let version = current + 1; ; version++) {
    if (await putIfAbsent(factsFile(table, version), content)) return { appId: APP_ID, version };
  }
}

export async function discardFacts(table: Table, { version }: Txn): Promise<void> {
  await rm(factsFile(table, version), { force: true });
}

/** The action that takes the facts back to those of a past version, if they have changed since. */
export async function restoreFacts(current: Snapshot, past: Snapshot): Promise<Txn | undefined> {
  const [now, then] = [sequenceOf(current), sequenceOf(past)];
  return now === then ? undefined : stageFacts(current.table, now, then, []);
}
