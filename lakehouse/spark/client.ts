// One Spark session, over gRPC.
import { randomUUID } from "node:crypto";
import { Client, connectivityState, credentials, Metadata } from "@grpc/grpc-js";
import { AssayError } from "../error.js";
import type { Address } from "./address.js";
import { explain } from "./errors.js";
import { INTERRUPT_BY_ID, method, type Plan, type Responses, type SparkType } from "./messages.js";

const CONNECT_SECONDS = 15;
/** For calls that only tidy up, and so must not hold up the end of a run. */
const FAREWELL_SECONDS = 5;

export function openChannel({ target, useTls, isLoopback }: Address): Client {
  return new Client(target, useTls ? credentials.createSsl() : credentials.createInsecure(), {
    "grpc.max_receive_message_length": -1,
    // Pings notice a server that vanishes without closing its socket.
    "grpc.keepalive_time_ms": 300_000,
    "grpc.keepalive_timeout_ms": 60_000,
    "grpc.enable_http_proxy": isLoopback ? 0 : 1,
    "grpc.use_local_subchannel_pool": 1,
  });
}

export class SparkClient {
  private readonly identity: {
    sessionId: string;
    userContext: { userId: string };
    clientType: string;
    observedSessionId?: string;
  };
  private readonly headers = new Metadata();
  /** How to cancel each call that is running. */
  private readonly running = new Set<() => void>();
  private readonly farewells = new Set<Promise<unknown>>();
  private isReached = false;

  constructor(
    private readonly channel: Client,
    private readonly address: Address,
  ) {
    const { userId = "assay", userAgent = "assay", token, headers } = address;
    this.identity = { sessionId: randomUUID(), userContext: { userId }, clientType: userAgent };
    for (const [key, value] of Object.entries(headers)) this.headers.set(key, value);
    if (token) this.headers.set("authorization", `Bearer ${token}`);
  }

  /** Starts the session. From then on the server refuses our calls if it has been restarted. */
  async open(settings: Record<string, string>): Promise<void> {
    const isReady = () => this.channel.getChannel().getConnectivityState(false) === connectivityState.READY;
    const patience = AbortSignal.timeout(CONNECT_SECONDS * 1000);
    const giveUp = () => {
      if (!isReady()) this.cancel();
    };
    patience.addEventListener("abort", giveUp);
    try {
      const { serverSideSessionId } = await this.configure(settings);
      this.identity.observedSessionId = serverSideSessionId;
      this.isReached = true;
    } catch (error) {
      if (!patience.aborted || isReady()) throw error;
      throw new AssayError(
        `Cannot reach Spark at ${this.address.name}: no answer in ${CONNECT_SECONDS} seconds.`,
      );
    } finally {
      patience.removeEventListener("abort", giveUp);
    }
  }

  configure(pairs: Record<string, string>): Promise<Responses["Config"]> {
    return this.call("Config", { operation: { set: { pairs } } });
  }

  async schemaOf(plan: Plan): Promise<SparkType> {
    return (await this.call("AnalyzePlan", { schema: { plan } })).schema.schema;
  }

  /** Leaving the loop early stops the work on the server too. */
  async *execute(plan: Plan): AsyncIterable<Responses["ExecutePlan"]> {
    const operationId = randomUUID();
    const call = this.channel.makeServerStreamRequest(
      ...method("ExecutePlan"),
      { ...this.identity, plan, operationId },
      this.headers,
    );
    const cancel = () => {
      if (!this.running.delete(cancel)) return;
      this.sayFarewell("Interrupt", { interruptType: INTERRUPT_BY_ID, operationId });
      call.cancel();
    };
    this.running.add(cancel);
    call.on("error", () => undefined); // The loop reports it, unless the loop has been left.
    try {
      for await (const response of call) yield response as Responses["ExecutePlan"];
      this.running.delete(cancel);
    } catch (error) {
      this.running.delete(cancel);
      throw explain(error, this.address, this.isReached);
    } finally {
      cancel();
    }
  }

  cancel(): void {
    for (const cancel of this.running) cancel();
  }

  async close(): Promise<void> {
    this.cancel();
    await Promise.all(this.farewells);
    if (this.isReached) this.sayFarewell("ReleaseSession", {});
    await Promise.all(this.farewells);
  }

  private sayFarewell(name: "Interrupt" | "ReleaseSession", request: object): void {
    const deadline = Date.now() + FAREWELL_SECONDS * 1000;
    const said = new Promise((resolve) => {
      this.channel.makeUnaryRequest(
        ...method(name),
        { ...this.identity, ...request },
        this.headers,
        { deadline },
        resolve,
      );
    }).finally(() => this.farewells.delete(said));
    this.farewells.add(said);
  }

  private call<Name extends "Config" | "AnalyzePlan">(name: Name, request: object): Promise<Responses[Name]> {
    return new Promise((resolve, reject) => {
      const cancel = () => call.cancel();
      const call = this.channel.makeUnaryRequest(
        ...method(name),
        { ...this.identity, ...request },
        this.headers,
        (error, response) => {
          this.running.delete(cancel);
          if (response) resolve(response);
          else reject(explain(error, this.address, this.isReached));
        },
      );
      this.running.add(cancel);
    });
  }
}
