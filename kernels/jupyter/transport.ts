import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Dealer, Subscriber } from "zeromq";
import { AssayError } from "../../lakehouse/error.js";
import { type ProcessOptions, spawnKernel } from "../client/process.js";
import type { Transport } from "../client/transport.js";
import { type Channel, createMessage, type Message } from "../messages.js";
import type { KernelSpec } from "./kernelspec.js";
import { addressOf, type ConnectionInfo, encode, maybeDecode, queueSends } from "./wire.js";

const LOOPBACK = "127.0.0.1";
const START_LIMIT_S = 120;

/** Starts an installed kernel on loopback, and resolves once it answers. */
export async function startZmqTransport(
  spec: KernelSpec,
  { cwd, env }: Omit<ProcessOptions, "command">,
  signal: AbortSignal,
): Promise<Transport> {
  const info = await createConnectionInfo();
  const folder = mkdtempSync(join(tmpdir(), "assay-kernel-"));
  const file = join(folder, "connection.json");
  writeFileSync(file, JSON.stringify(info), { mode: 0o600 });
  const command = spec.argv.map((arg) => arg.replaceAll("{connection_file}", () => file));
  const kernel = spawnKernel({
    command,
    cwd,
    env: { ...env, ...spec.env, JPY_PARENT_PID: String(process.pid) },
  });

  const options = { linger: 0, reconnectInterval: 20, receiveHighWaterMark: 0 };
  const sockets = {
    shell: new Dealer(options),
    control: new Dealer(options),
    iopub: new Subscriber(options),
  };
  const senders = { shell: queueSends(sockets.shell), control: queueSends(sockets.control) };
  const send = (message: Message) =>
    void senders[message.channel === "control" ? "control" : "shell"](encode(info, message));
  let listener: (message: Message) => void = () => undefined;
  sockets.iopub.subscribe();
  for (const [channel, socket] of Object.entries(sockets) as [Channel, Dealer | Subscriber][]) {
    socket.connect(addressOf(info, channel));
    void (async () => {
      for await (const frames of socket) {
        const decoded = maybeDecode(info, channel, frames);
        if (decoded) listener(decoded.message);
      }
    })();
  }
  void kernel.ended.then(() => {
    for (const socket of Object.values(sockets)) socket.close();
    rmSync(folder, { recursive: true, force: true });
  });

  // What is published before a subscription arrives is lost, so ask until an answer comes by that way.
  const asking = setInterval(() => send(createMessage("shell", "kernel_info_request", {}, {})), 100);
  const limit = AbortSignal.any([signal, AbortSignal.timeout(START_LIMIT_S * 1000)]);
  const fault = await Promise.race([
    new Promise<undefined>(
      (resolve) => (listener = ({ channel }) => channel === "iopub" && resolve(undefined)),
    ),
    kernel.ended,
    once(limit, "abort").then(() => `The kernel did not answer within ${START_LIMIT_S} s.`),
  ]);
  clearInterval(asking);
  if (fault !== undefined) {
    kernel.kill();
    throw new AssayError(fault);
  }
  return {
    process: kernel,
    send,
    listen: (given) => (listener = given),
    interrupt: () =>
      spec.interrupt_mode === "message"
        ? send(createMessage("control", "interrupt_request", {}, {}))
        : void kernel.child.kill("SIGINT"),
  };
}

async function createConnectionInfo(): Promise<ConnectionInfo> {
  const servers = Array.from({ length: 5 }, () => createServer().listen(0, LOOPBACK));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const [shell_port = 0, control_port = 0, iopub_port = 0, stdin_port = 0, hb_port = 0] = servers.map(
    (server) => (server.address() as AddressInfo).port,
  );
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return {
    transport: "tcp",
    ip: LOOPBACK,
    key: randomUUID(),
    signature_scheme: "hmac-sha256",
    shell_port,
    control_port,
    iopub_port,
    stdin_port,
    hb_port,
  };
}
