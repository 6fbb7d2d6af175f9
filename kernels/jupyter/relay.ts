// What Jupyter starts. It puts the kernel on ZeroMQ from a process of its own, so that heartbeats,
// interrupts and shutdowns are answered while a cell spins.
import { readFileSync } from "node:fs";
import { Publisher, Reply, Router } from "zeromq";
import { startIpcTransport } from "../client/ipc.js";
import { type Channel, createMessage, createReply, type Header, type Message } from "../messages.js";
import { kernelCommand } from "../package.js";
import { exitWithParent } from "./parent.js";
import { addressOf, type ConnectionInfo, encode, maybeDecode, queueSends } from "./wire.js";

const info = JSON.parse(readFileSync(process.argv[2] ?? "", "utf8")) as ConnectionInfo;
const options = { linger: 1000, sendHighWaterMark: 0 };
const sockets = {
  shell: new Router(options),
  control: new Router(options),
  stdin: new Router(options),
  iopub: new Publisher(options),
  hb: new Reply(),
};
const senders = {
  shell: queueSends(sockets.shell),
  control: queueSends(sockets.control),
  stdin: queueSends(sockets.stdin),
  iopub: queueSends(sockets.iopub),
};

/** Who is waiting for the reply to each request. */
const askers = new Map<string, Buffer[]>();
let runningCell: Partial<Header> = {};

const kernel = startIpcTransport({ command: kernelCommand() });
kernel.listen((message) => void send(message));
kernel.process.onOutput = (name, text) =>
  void send(createMessage("iopub", "stream", runningCell, { name, text }));
void kernel.process.ended.then((reason) => {
  console.error(reason);
  process.exit(1);
});
process.on("SIGINT", () => kernel.interrupt());
process.on("SIGTERM", () => process.exit());
exitWithParent();

await Promise.all(
  Object.entries(sockets).map(([name, socket]) => socket.bind(addressOf(info, name as Channel | "hb"))),
);
await Promise.all([serve("shell"), serve("control"), echoHeartbeats()]);

function send(message: Message): Promise<void> {
  const { channel, header, parent_header } = message;
  if (header.msg_type === "execute_input") runningCell = parent_header;
  const id = parent_header.msg_id ?? "";
  const identities = channel === "iopub" ? [Buffer.from(header.msg_type)] : askers.get(id);
  if (channel !== "iopub") askers.delete(id);
  return senders[channel](encode(info, message, identities));
}

async function serve(channel: "shell" | "control"): Promise<void> {
  for await (const frames of sockets[channel]) {
    const { message, identities = [] } = maybeDecode(info, channel, frames) ?? {};
    if (typeof message?.header.msg_type !== "string") continue;
    const { msg_id, msg_type } = message.header;
    if (msg_type.endsWith("_request")) askers.set(msg_id, identities);
    if (msg_type === "interrupt_request") {
      kernel.interrupt();
      await answer(message, {});
    } else if (msg_type === "shutdown_request") {
      await answer(message, { restart: message.content.restart === true });
      setTimeout(() => process.exit(), 100); // Time for the reply to leave.
    } else {
      kernel.send(message);
    }
  }
}

async function answer(request: Message, content: object): Promise<void> {
  const status = (execution_state: string) =>
    send(createMessage("iopub", "status", request.header, { execution_state }));
  await status("busy");
  await send(createReply(request, { status: "ok", ...content }));
  await status("idle");
}

async function echoHeartbeats(): Promise<void> {
  for await (const frames of sockets.hb) await sockets.hb.send(frames);
}
