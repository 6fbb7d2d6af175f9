// One transaction as each layer holds it.
import { dbutils, read, type Row, sql } from "assay";
import { personalPlaces } from "../geography.ts";
import { type Decision, MASK } from "./decision.ts";

export interface Layer {
  name: string;
  /** A table, or a file and line. */
  place: string;
  note: string;
  values: Row;
}

/** From gold back to raw. A layer lists only what the one beneath it lacks. */
export async function findLayers(decision: Decision): Promise<Layer[]> {
  const rowOf = async (table: string) =>
    (
      await sql`SELECT * FROM ${sql.id(table)} WHERE transaction_id = ${decision.transaction_id}`.collect()
    )[0] ?? {};
  const gold = await rowOf("gold_app_transactions");
  const silver = await rowOf("silver_app_transactions");
  const { report = "{}", source_file: file = "", ...keys } = await rowOf("bronze_app_transactions");
  const record = JSON.parse(String(report)) as Row;
  // A field that silver does not know could hold anything.
  const isShown = (name: string) => (name in silver || name in keys) && !(name in personalPlaces);
  const pick = (row: Row, keep: (name: string) => boolean) =>
    Object.fromEntries(
      Object.entries(row).flatMap(([name, value]) =>
        keep(name) ? [[name, isShown(name) ? value : MASK]] : [],
      ),
    );
  const flags = Object.keys(gold).filter((name) => name.endsWith("_flag") && gold[name] === true);

  return [
    {
      name: "gold",
      place: "gold_app_transactions",
      note: "What the rules read. Its flags that are set:",
      values: pick(gold, (name) => flags.includes(name)),
    },
    {
      name: "silver",
      place: "silver_app_transactions",
      note: "Typed, and with these features added:",
      values: pick(silver, (name) => !(name in record) && !name.endsWith("_flag") && silver[name] !== null),
    },
    {
      name: "bronze",
      place: "bronze_app_transactions",
      note: "The record, whole, under its keys:",
      values: keys,
    },
    {
      name: "raw",
      place: await findLine(String(file), decision.transaction_id),
      note: "As it arrived, with personal and unknown fields masked:",
      values: pick(record, () => true),
    },
  ];
}

async function findLine(file: string, id: string): Promise<string> {
  if (file === "") return "no file";
  if (!/^\w+:\/\//.test(file) && !(await dbutils.fs.exists(file))) return `${file}, which is no longer there`;
  const records = read(file, { columns: { transaction_id: "string" }, otherColumns: "ignore", origin: true });
  const { line } = await sql`SELECT min(_line) AS line FROM ${records} WHERE transaction_id = ${id}`.first<{
    line: number | null;
  }>();
  return line === null ? `${file}, which no longer holds it` : `${file}:${line}`;
}
