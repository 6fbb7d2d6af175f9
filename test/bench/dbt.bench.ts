import { cpSync, mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { makeFolder } from "../support/folders.ts";
import { compareBronzeToRisk } from "./bronze-to-risk.ts";
import { REPO, timeProcess } from "./process.ts";
import { pythonWith } from "./python.ts";

const EXPORT =
  "import duckdb; duckdb.connect('telecom.duckdb').table('transaction_risk_engine').write_parquet('risk.parquet')";

export default async function ({ runs = 3, sizes = [100_000, 1_000_000] }) {
  // The same release of DuckDB as Assay has.
  const python = await pythonWith("dbt", ["dbt-core==1.11.16", "dbt-duckdb==1.12.0", "duckdb==1.5.6"]);
  const project = makeFolder();
  cpSync(join(REPO, "test/bench/peers/dbt"), project, { recursive: true });
  const dbt = {
    name: "dbt-duckdb",
    run(settings, folder) {
      mkdirSync(folder);
      const options = { cwd: project, env: { DBT_DATABASE: join(folder, "telecom.duckdb") } };
      return timeProcess(join(dirname(python), "dbt"), ["run", "--vars", JSON.stringify(settings)], options);
    },
    async resultIn(folder) {
      await timeProcess(python, ["-c", EXPORT], { cwd: folder });
      return `parquet.\`${join(folder, "risk.parquet")}\``;
    },
    atLeast: (rows) => (rows < 1e6 ? 2 : 1),
  };
  await compareBronzeToRisk(dbt, { runs, sizes });
}
