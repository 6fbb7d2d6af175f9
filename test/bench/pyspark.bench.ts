import { readFileSync } from "node:fs";
import { join } from "node:path";
import { makeFolder } from "../support/folders.ts";
import { compareBronzeToRisk } from "./bronze-to-risk.ts";
import { REPO, timeProcess } from "./process.ts";
import { pythonWith } from "./python.ts";

export default async function ({ runs = 3, sizes = [100_000, 1_000_000] }) {
  const requirements = readFileSync(join(REPO, "test/spark/requirements.txt"), "utf8").trim().split("\n");
  const python = await pythonWith("pyspark", requirements);
  const env = { IVY_CACHE: join(REPO, ".cache", "ivy"), SPARK_LOCAL_IP: "127.0.0.1", PYSPARK_PYTHON: python };
  const pyspark = {
    name: "PySpark",
    run(settings, folder) {
      const cwd = makeFolder({ "settings.json": JSON.stringify(settings) });
      return timeProcess(python, [join(REPO, "test/bench/peers/telecom_spark.py"), "settings.json", folder], {
        cwd,
        env,
      });
    },
    resultIn: (folder) => `delta.\`${join(folder, "transaction_risk_engine")}\``,
    atLeast: (rows) => (rows < 1e6 ? 10 : 4),
  };
  await compareBronzeToRisk(pyspark, { runs, sizes });
}
