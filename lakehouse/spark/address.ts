// https://github.com/apache/spark/blob/master/sql/connect/docs/client-connection-string.md
import { unescape } from "node:querystring";
import { AssayError } from "../error.js";

export interface Address {
  /** `sc://host:port`. It is the only form that may be shown, because the settings can hold a token. */
  name: string;
  target: string;
  isLoopback: boolean;
  useTls: boolean;
  token?: string;
  userId?: string;
  userAgent?: string;
  /** Settings with no meaning of their own, which go to the server as headers. */
  headers: Record<string, string>;
}

const DEFAULT_PORT = 15002;

export function parseAddress(text: string, env = process.env): Address {
  const [base = "", ...pairs] = text.split(";");
  const [, host, port = DEFAULT_PORT] =
    /^sc:\/\/(\[[\da-f:.]+\]|[\w.-]+)(?::(\d{1,5}))?\/?$/i.exec(base) ?? [];
  if (host === undefined || Number(port) > 65535)
    throw new AssayError(
      "A Spark address is written sc://host:port, or sc://host:port/;use_ssl=true;token=… with settings.",
    );
  const name = `sc://${host}:${port}`;
  const settings = Object.fromEntries(
    pairs.filter((pair) => pair !== "").map((pair) => parseSetting(name, pair)),
  );
  const {
    use_ssl: ssl,
    token = env.SPARK_CONNECT_AUTHENTICATE_TOKEN,
    user_id: userId,
    user_agent: userAgent,
    ...headers
  } = settings;
  if (ssl !== undefined && !/^(true|false)$/i.test(ssl))
    throw new AssayError(`use_ssl of ${name} must be true or false.`);
  if ("session_id" in headers)
    throw new AssayError(`${name} cannot take session_id: each notebook has a Spark session of its own.`);
  const isLoopback = /^(localhost|127(\.\d+){3}|\[::1\])$/i.test(host);
  // A token never leaves the machine in the clear.
  const needsTls = !!token && !isLoopback;
  if (needsTls && ssl?.toLowerCase() === "false")
    throw new AssayError(`A token for ${name} needs TLS. Remove use_ssl=false.`);
  return {
    name,
    target: `${host}:${port}`,
    isLoopback,
    useTls: needsTls || ssl?.toLowerCase() === "true",
    token,
    userId,
    userAgent,
    headers,
  };
}

function parseSetting(name: string, pair: string): [string, string] {
  const [, key, encoded = ""] = /^([\w.-]+)=(.*)$/.exec(pair) ?? [];
  const value = unescape(encoded);
  if (key === undefined || !/^[ -~]*$/.test(value))
    throw new AssayError(`Each setting of ${name} must be key=value, in printable ASCII.`);
  return [key.toLowerCase(), value];
}
