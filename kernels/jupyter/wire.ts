// Jupyter's messages as ZeroMQ frames: https://jupyter-client.readthedocs.io/en/stable/messaging.html#the-wire-protocol
import { createHmac, timingSafeEqual } from "node:crypto";
import type { Writable } from "zeromq";
import type { Channel, Message } from "../messages.js";

/** The content of a connection file. */
export type ConnectionInfo = Record<`${Channel | "hb"}_port`, number> & {
  transport: "tcp" | "ipc";
  ip: string;
  key: string;
  signature_scheme: string;
};

const DELIMITER = Buffer.from("<IDS|MSG>");

export function addressOf(info: ConnectionInfo, channel: Channel | "hb"): string {
  return `${info.transport}://${info.ip}${info.transport === "tcp" ? ":" : "-"}${info[`${channel}_port`]}`;
}

function sign({ key, signature_scheme }: ConnectionInfo, parts: Buffer[]): Buffer {
  if (key === "") return Buffer.alloc(0);
  const hmac = createHmac(signature_scheme.replace("hmac-", ""), key);
  for (const part of parts) hmac.update(part);
  return Buffer.from(hmac.digest("hex"));
}

export function encode(info: ConnectionInfo, message: Message, identities: Buffer[] = []): Buffer[] {
  const parts = [message.header, message.parent_header, message.metadata, message.content].map((part) =>
    Buffer.from(JSON.stringify(part)),
  );
  return [...identities, DELIMITER, sign(info, parts), ...parts];
}

/** Gives nothing for frames that are malformed or wrongly signed. */
export function maybeDecode(
  info: ConnectionInfo,
  channel: Channel,
  frames: Buffer[],
): { message: Message; identities: Buffer[] } | undefined {
  const at = frames.findIndex((frame) => frame.equals(DELIMITER));
  const [signature, ...parts] = frames.slice(at + 1, at + 6);
  if (at === -1 || !signature || parts.length < 4) return undefined;
  const expected = sign(info, parts);
  if (signature.length !== expected.length || !timingSafeEqual(signature, expected)) return undefined;
  try {
    const [header, parent_header, metadata, content] = parts.map(
      (part): unknown => JSON.parse(part.toString()) ?? {},
    );
    return {
      message: { channel, header, parent_header, metadata, content } as Message,
      identities: frames.slice(0, at),
    };
  } catch {
    return undefined;
  }
}

/** A socket refuses a send while another is under way, so each waits for the one before. */
export function queueSends(socket: Pick<Writable, "send">): (frames: Buffer[]) => Promise<void> {
  let last = Promise.resolve();
  // A send fails only on a closed socket, and then nobody waits for the message.
  return (frames) => (last = last.then(() => socket.send(frames)).catch(() => undefined));
}
