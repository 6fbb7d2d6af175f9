import { once } from "node:events";
import { createServer, type IncomingMessage, type Server } from "node:http";
import { setImmediate as nextTurn } from "node:timers/promises";
import { AssayError, hasCode, messageOf } from "../../lakehouse/error.js";
import type { Model } from "../model.js";
import { explainRecord, predictRecords } from "../predict.js";
import { parseCsvPayload, parseJsonPayload, type Payload } from "./payload.js";

export interface ServeOptions {
  /** With 0 the system picks one. */
  port: number;
  maxBodyBytes: number;
}

export const LOOPBACK = "127.0.0.1";

/** Reasons cost far more than scores. */
const MAX_EXPLAINED_ROWS = 100;

/** A web page can reach loopback under a name of its own (DNS rebinding), so no other name is answered. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost)(:\d+)?$/i;

const ERROR_CODES = {
  400: "BAD_REQUEST",
  403: "PERMISSION_DENIED",
  404: "ENDPOINT_NOT_FOUND",
  405: "BAD_REQUEST",
  413: "BAD_REQUEST",
  415: "BAD_REQUEST",
  500: "INTERNAL_ERROR",
};

class Refusal extends AssayError {
  constructor(
    readonly status: keyof typeof ERROR_CODES,
    message: string,
  ) {
    super(message);
  }
}

/** Answers MLflow's `/invocations`, `/ping` and `/health` on the loopback address. */
export async function serveModel(model: Model, { port, maxBodyBytes }: ServeOptions): Promise<Server> {
  const server = createServer((request, response) => {
    const send = (status: number, body: object) =>
      response.writeHead(status, { "content-type": "application/json" }).end(`${JSON.stringify(body)}\n`);
    answer(model, request, maxBodyBytes).then(
      (body) => send(200, body),
      (error: unknown) => {
        const usual = error instanceof AssayError ? 400 : 500;
        const status = error instanceof Refusal ? error.status : usual;
        send(status, { error_code: ERROR_CODES[status], message: messageOf(error) });
      },
    );
  });
  try {
    await once(server.listen(port, LOOPBACK), "listening");
  } catch (cause) {
    if (!hasCode(cause, "EADDRINUSE", "EACCES")) throw cause;
    throw new AssayError(
      `Port ${port} is ${hasCode(cause, "EACCES") ? "not allowed" : "in use"}. Choose another with --port.`,
      { cause },
    );
  }
  return server;
}

async function answer(model: Model, request: IncomingMessage, maxBodyBytes: number): Promise<object> {
  const { url = "", method, headers } = request;
  if (!LOOPBACK_HOST.test(headers.host ?? ""))
    throw new Refusal(403, `Call this server as ${LOOPBACK} or localhost.`);
  const [path] = url.split("?");
  if (path === "/ping" || path === "/health") return {};
  if (path !== "/invocations") throw new Refusal(404, "This server has /invocations, /ping and /health.");
  if (method !== "POST") throw new Refusal(405, "/invocations takes a POST.");

  const type = headers["content-type"]?.split(";")[0]?.trim().toLowerCase();
  if (type !== "application/json" && type !== "text/csv")
    throw new Refusal(415, "The Content-Type must be application/json or text/csv.");
  const text = await readBody(request, maxBodyBytes);
  const features = model.features.map(({ name }) => name);
  return {
    predictions: await predict(
      model,
      type === "text/csv" ? parseCsvPayload(text) : parseJsonPayload(text, features),
    ),
  };
}

async function predict(model: Model, { records, reasons }: Payload): Promise<object[]> {
  if (reasons > 0 && records.length > MAX_EXPLAINED_ROWS) {
    throw new AssayError(
      `params.reasons is for at most ${MAX_EXPLAINED_ROWS} rows at a time, not ${records.length}.`,
    );
  }
  const predictions = await predictRecords(model, records);
  for (const [row, record] of reasons > 0 ? records.entries() : []) {
    const explanation = explainRecord(model, record);
    Object.assign(predictions[row]!, explanation, { reasons: explanation.reasons.slice(0, reasons) });
    await nextTurn();
  }
  return predictions;
}

/** Past the limit the answer goes at once, and the rest of the body is read only to be dropped. */
async function readBody(request: IncomingMessage, limit: number): Promise<string> {
  const tooLarge = () =>
    new Refusal(413, `The body is over the limit of ${limit} bytes. Send fewer rows, or raise --max-body.`);
  if (Number(request.headers["content-length"]) > limit) throw tooLarge();
  const bytes = await new Promise<Buffer>((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    request.on("data", (chunk: Buffer) => {
      if ((size += chunk.length) <= limit) chunks.push(chunk);
      else reject(tooLarge());
    });
    request.on("end", () => resolve(Buffer.concat(chunks))).on("error", reject);
  });
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch (cause) {
    throw new AssayError("The body is not UTF-8.", { cause });
  }
}
