// The shape of Jupyter's messages: https://jupyter-client.readthedocs.io/en/stable/messaging.html
import { randomUUID } from "node:crypto";

export const PROTOCOL_VERSION = "5.3";

export type Channel = "shell" | "control" | "iopub" | "stdin";

export interface Header {
  msg_id: string;
  msg_type: string;
  session: string;
  username: string;
  date: string;
  version: string;
}

export interface Message {
  channel: Channel;
  header: Header;
  parent_header: Partial<Header>;
  metadata: Record<string, unknown>;
  content: Record<string, unknown>;
}

/** One value in several forms, by MIME type. */
export type MimeBundle = Record<string, unknown>;

const session = randomUUID();

export function createMessage(
  channel: Channel,
  type: string,
  parent: Partial<Header>,
  content: object,
  metadata: Record<string, unknown> = {},
): Message {
  const header = {
    msg_id: randomUUID(),
    msg_type: type,
    session,
    username: "assay",
    date: new Date().toISOString(),
    version: PROTOCOL_VERSION,
  };
  return { channel, header, parent_header: parent, metadata, content: { ...content } };
}

export function createReply(request: Message, content: object, metadata?: Record<string, unknown>): Message {
  const type = request.header.msg_type.replace(/_request$/, "_reply");
  return createMessage(request.channel, type, request.header, content, metadata);
}
