import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import type { Engine, Limits } from "../engine.js";
import { claimFolder } from "../scratch.js";
import { Macros } from "./bridge/macros.js";
import { DuckDbConnection } from "./connection.js";
import { createInstance } from "./instance.js";

export async function openDuckDb(limits: Limits): Promise<Engine> {
  const spill = claimFolder(tmpdir(), "assay-spill");
  const instance = await createInstance({
    temp_directory: spill,
    default_null_order: "nulls_first_on_asc_last_on_desc",
    // The operating system caches local files already.
    enable_external_file_cache: "false",
  });
  const setup = await instance.connect();
  await setup.run(
    "SET GLOBAL TimeZone = 'UTC'; SET GLOBAL Calendar = 'gregorian'; SET GLOBAL ieee_floating_point_ops = false",
  );
  async function limit({ threads, memoryBytes }: Limits): Promise<void> {
    await setup.run(threads ? `SET threads = ${threads}` : "RESET threads");
    await setup.run(memoryBytes ? `SET memory_limit = '${Math.floor(memoryBytes)}B'` : "RESET memory_limit");
  }
  await limit(limits);
  const macros = new Macros(setup);
  return {
    name: "duckdb",
    connect: async () => new DuckDbConnection(instance, await instance.connect(), macros),
    limit,
    async close() {
      setup.closeSync();
      instance.closeSync();
      await rm(spill, { recursive: true, force: true });
    },
  };
}
