// A client for the few calls that we make of MLflow's REST API: https://mlflow.org/docs/latest/rest-api.html
import * as z from "zod";
import { AssayError, messageOf } from "../../lakehouse/error.js";

export interface Run {
  name: string;
  seconds: number;
  params: Record<string, unknown>;
  metrics: Record<string, number>;
  tags: Record<string, string>;
}

const TIMEOUT_MILLISECONDS = 30_000;

/** Where the server itself stores a run's files, their address starts with this. */
const PROXIED = /^mlflow-artifacts:(\/\/[^/]*)?\//;

const failure = z.object({ error_code: z.string(), message: z.string() });
const id = z.object({ experiment_id: z.string() });
const run = z.object({ run: z.object({ info: z.object({ run_id: z.string(), artifact_uri: z.string() }) }) });

class Refusal extends AssayError {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

export class Mlflow {
  private readonly base: string;
  private readonly authorization: Record<string, string> = {};

  /** Credentials come from the variables that MLflow's own client reads, or from the address. */
  constructor(uri: string, env: NodeJS.ProcessEnv = process.env) {
    const url = /^https?:\/\//i.test(uri) && URL.canParse(uri) ? new URL(uri) : undefined;
    if (!url) throw new AssayError("the address must be that of a server, starting with http:// or https://");
    this.base = `${url.origin}${url.pathname.replace(/\/+$/, "")}/api/2.0/`;
    const user = env.MLFLOW_TRACKING_USERNAME ?? decodeURIComponent(url.username);
    const password = env.MLFLOW_TRACKING_PASSWORD ?? decodeURIComponent(url.password);
    if (user)
      this.authorization.authorization = `Basic ${Buffer.from(`${user}:${password}`).toString("base64")}`;
    else if (env.MLFLOW_TRACKING_TOKEN)
      this.authorization.authorization = `Bearer ${env.MLFLOW_TRACKING_TOKEN}`;
  }

  /** The id of the experiment with this name, which is created if need be. */
  async openExperiment(name: string): Promise<string> {
    const find = async () => {
      const found = await this.call(
        "GET",
        `mlflow/experiments/get-by-name?experiment_name=${encodeURIComponent(name)}`,
      );
      return z.object({ experiment: id }).parse(found).experiment;
    };
    const create = async () => id.parse(await this.post("experiments/create", { name }));
    const experiment = await find()
      .catch(on("RESOURCE_DOES_NOT_EXIST", create))
      .catch(on("RESOURCE_ALREADY_EXISTS", find));
    return experiment.experiment_id;
  }

  /** Logs a finished run, and returns its id. */
  async logRun(experiment_id: string, { name, seconds, params, metrics, tags }: Run): Promise<string> {
    const timestamp = Date.now();
    const start_time = timestamp - Math.round(seconds * 1000);
    const { run_id } = run.parse(
      await this.post("runs/create", { experiment_id, run_name: name, start_time }),
    ).run.info;
    await this.post("runs/log-batch", {
      run_id,
      params: toPairs(params),
      tags: toPairs(tags),
      metrics: Object.entries(metrics).map(([key, value]) => ({ key, value, timestamp, step: 0 })),
    });
    await this.post("runs/update", { run_id, status: "FINISHED", end_time: timestamp });
    return run_id;
  }

  /** Adds tags to a run, and files too if the server stores them itself. */
  async attach(run_id: string, tags: Record<string, string>, files: Record<string, string>): Promise<void> {
    await this.post("runs/log-batch", { run_id, tags: toPairs(tags) });
    const { artifact_uri } = run.parse(await this.call("GET", `mlflow/runs/get?run_id=${run_id}`)).run.info;
    if (!PROXIED.test(artifact_uri)) return;
    for (const [name, content] of Object.entries(files)) {
      await this.call(
        "PUT",
        `${artifact_uri.replace(PROXIED, "mlflow-artifacts/artifacts/")}/${name}`,
        content,
      );
    }
  }

  private post(path: string, body: object): Promise<unknown> {
    return this.call("POST", `mlflow/${path}`, JSON.stringify(body));
  }

  private async call(method: string, path: string, body?: string): Promise<unknown> {
    const headers = { "content-type": "application/json", ...this.authorization };
    const signal = AbortSignal.timeout(TIMEOUT_MILLISECONDS);
    const response = await fetch(this.base + path, { method, headers, body, signal }).catch(
      (error: unknown) => {
        const reason = messageOf(error instanceof Error && error.cause ? error.cause : error);
        throw new AssayError(`${new URL(this.base).host} does not answer (${reason})`, { cause: error });
      },
    );
    const answer: unknown = await response.json().catch(() => undefined);
    if (response.ok && (answer !== undefined || method === "PUT")) return answer;
    const { error_code = "", message = "that is no answer of MLflow's" } =
      failure.safeParse(answer).data ?? {};
    throw new Refusal(error_code, `${new URL(this.base).host} answered ${response.status}: ${message}`);
  }
}

function on<T>(code: string, recover: () => Promise<T>): (error: unknown) => Promise<T> {
  return (error) => {
    if (error instanceof Refusal && error.code === code) return recover();
    throw error;
  };
}

function toPairs(record: Record<string, unknown>): { key: string; value: string }[] {
  return Object.entries(record).map(([key, value]) => ({ key, value: String(value) }));
}
