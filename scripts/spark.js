// `serve` starts a Spark server to try the engine on. Anything else runs the Spark tests.
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { parseArgs } from "node:util";
import { startSpark } from "./spark-server.js";
import { runSuite } from "./suite.js";

const args = process.argv.slice(2);

if (args[0] === "serve") {
  try {
    await serve();
  } catch (error) {
    console.error(error instanceof Error ? error.message : error);
    process.exitCode = 1;
  }
} else {
  // ASSAY_TEST_SPARK names a server to use in place of a new one.
  const spark = process.env.ASSAY_TEST_SPARK
    ? undefined
    : await startSpark({ isQuick: true, token: randomUUID() });
  try {
    process.exitCode = await runSuite("test/spark", args, spark ? { ASSAY_TEST_SPARK: spark.address } : {});
  } finally {
    await spark?.stop();
  }
}

async function serve() {
  const { values } = parseArgs({
    args: args.slice(1),
    options: {
      port: { type: "string", default: "15002" },
      workers: { type: "string", default: "0" },
      memory: { type: "string", default: "4g" },
    },
  });
  console.error("Starting Spark. The first start downloads it.");
  const spark = await startSpark({
    port: Number(values.port),
    workers: Number(values.workers),
    memory: values.memory,
  });
  console.log(
    `Spark is ready: pass --engine ${spark.address}. Its logs are in ${spark.folder}. Ctrl-C stops it.`,
  );
  await Promise.race([once(process, "SIGINT"), once(process, "SIGTERM"), once(spark.server, "exit")]);
  await spark.stop();
}
