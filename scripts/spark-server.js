// Starts Spark Connect with Delta Lake on loopback, alone or in front of a small standalone cluster.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { closeSync, mkdirSync, mkdtempSync, openSync, readFileSync, rmSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ensureEnvironment, root } from "./python.js";

const HOST = "127.0.0.1";
const DELTA = "io.delta:delta-spark_4.2_2.13:4.4.1";
const START_SECONDS = 300;

/** For runs over a few rows, where compiling and optimising code costs more than it saves. */
const QUICK_JAVA = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:ReservedCodeCacheSize=256m";
const quickSettings = {
  "spark.driver.extraJavaOptions": QUICK_JAVA,
  "spark.executor.extraJavaOptions": QUICK_JAVA,
  "spark.sql.codegen.wholeStage": "false",
  "spark.sql.codegen.factoryMode": "NO_CODEGEN",
  "spark.sql.shuffle.partitions": "2",
  "spark.sql.ui.explainMode": "simple",
};

/** For little data on a few cores, where Spark's defaults spend most of their time on scheduling. */
const settings = {
  "spark.sql.extensions": "io.delta.sql.DeltaSparkSessionExtension",
  "spark.sql.catalog.spark_catalog": "org.apache.spark.sql.delta.catalog.DeltaCatalog",
  "spark.connect.grpc.binding.address": HOST,
  "spark.driver.bindAddress": HOST,
  "spark.driver.host": HOST,
  "spark.ui.enabled": "false",
  "spark.sql.shuffle.partitions": "4",
  "spark.databricks.delta.snapshotPartitions": "1",
  "spark.sql.artifact.isolation.enabled": "false",
  "spark.sql.codegen.cache.maxEntries": "2000",
};

/**
 * @param {{port?: number, workers?: number, memory?: string, isQuick?: boolean, token?: string}} options
 * `workers` is the number of worker processes. With none, Spark runs in one process on all cores.
 */
export async function startSpark({ port, workers = 0, memory = "4g", isQuick = false, token } = {}) {
  const home = findSparkHome();
  const folder = mkdtempSync(join(root, ".cache", "spark-run-"));
  /** @type {import("node:child_process").ChildProcess[]} */
  const children = [];
  const env = {
    ...process.env,
    SPARK_HOME: home,
    SPARK_SCALA_VERSION: "2.13",
    SPARK_LOCAL_IP: HOST,
    SPARK_LOCAL_DIRS: folder,
  };

  /** Spark's launcher prints the command for a class. Running that directly leaves no shell in between. */
  const launch = async (
    /** @type {string} */ name,
    /** @type {number} */ awaited,
    /** @type {string[]} */ args,
  ) => {
    const launcher = ["-cp", join(home, "jars", "*"), "org.apache.spark.launcher.Main", ...args];
    const printed = execFileSync(java(), launcher, { env, encoding: "utf8" });
    const [command = "", ...rest] = printed
      .slice(printed.indexOf("\0") + 1)
      .replace(/^\n/, "")
      .split("\0")
      .slice(0, -1);
    const log = join(folder, `${name}.log`);
    const output = openSync(log, "w");
    const child = spawn(command, rest, { cwd: folder, env, stdio: ["ignore", output, output] });
    closeSync(output);
    children.push(child);
    const deadline = Date.now() + START_SECONDS * 1000;
    while (!(await isListening(awaited))) {
      await sleep(200);
      if (child.exitCode !== null || Date.now() > deadline)
        throw new Error(`Spark's ${name} did not start:\n${readFileSync(log, "utf8").slice(-3000)}`);
    }
    return child;
  };
  const stop = async () => {
    for (const child of children.splice(0).reverse()) {
      // Spark keeps nothing that a gentle stop would save. Executors end when they lose their driver.
      if (child.kill("SIGKILL")) await once(child, "exit");
    }
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  };

  try {
    port ??= await freePort();
    if (await isListening(port)) throw new Error(`Port ${port} is in use. Choose another with --port.`);
    let master = "local[*]";
    const started = [];
    if (workers > 0) {
      const at = await freePort();
      master = `spark://${HOST}:${at}`;
      const listen = async (/** @type {number} */ own) => [
        "--host",
        HOST,
        "--port",
        `${own}`,
        "--webui-port",
        `${await freePort()}`,
      ];
      Object.assign(env, {
        SPARK_MASTER_OPTS: "-Dspark.master.rest.enabled=false",
        SPARK_DAEMON_JAVA_OPTS: QUICK_JAVA,
      });
      await launch("master", at, ["org.apache.spark.deploy.master.Master", ...(await listen(at))]);
      for (let i = 0; i < workers; i++) {
        const own = await freePort();
        const size = ["--cores", "1", "--memory", "2g", "--work-dir", join(folder, `worker-${i}`)];
        started.push(
          launch(`worker-${i}`, own, [
            "org.apache.spark.deploy.worker.Worker",
            ...(await listen(own)),
            ...size,
            master,
          ]),
        );
      }
    }
    const workerProcesses = await Promise.all(started);
    const all = {
      ...settings,
      "spark.connect.grpc.binding.port": port,
      "spark.jars.ivy": join(root, ".cache", "ivy"),
      ...(isQuick ? quickSettings : {}),
      "spark.executor.memory": "1500m",
    };
    if (token) Object.assign(env, { SPARK_CONNECT_AUTHENTICATE_TOKEN: token });
    const server = await launch("server", port, [
      ...[
        "org.apache.spark.deploy.SparkSubmit",
        "--master",
        master,
        "--driver-memory",
        memory,
        "--packages",
        DELTA,
      ],
      ...Object.entries(all).flatMap(([key, value]) => ["--conf", `${key}=${value}`]),
      ...["--class", "org.apache.spark.sql.connect.service.SparkConnectServer", "spark-internal"],
    ]);
    return {
      address: `sc://${HOST}:${port}${token ? `/;token=${token}` : ""}`,
      folder,
      server,
      workers: workerProcesses,
      stop,
    };
  } catch (error) {
    await stop();
    throw error;
  }
}

function java() {
  return process.env.JAVA_HOME ? join(process.env.JAVA_HOME, "bin", "java") : "java";
}

function findSparkHome() {
  if (process.platform === "win32") throw new Error("On Windows, start Spark inside WSL.");
  if (spawnSync(java(), ["-version"]).status !== 0)
    throw new Error("Spark needs Java 17 or 21, on the PATH or in JAVA_HOME.");
  mkdirSync(join(root, ".cache"), { recursive: true });
  const python = ensureEnvironment("spark", [join(root, "test/spark/requirements.txt")]);
  const script =
    "from importlib.util import find_spec; print(find_spec('pyspark').submodule_search_locations[0])";
  return execFileSync(python, ["-c", script], { encoding: "utf8" }).trim();
}

/** @returns {Promise<number>} */
export async function freePort() {
  const server = createServer().listen(0, HOST);
  await once(server, "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  await once(server.close(), "close");
  return port;
}

/** @param {number} port */
async function isListening(port) {
  const socket = connect(port, HOST);
  const isOpen = await once(socket, "connect").then(
    () => true,
    () => false,
  );
  socket.destroy();
  return isOpen;
}
