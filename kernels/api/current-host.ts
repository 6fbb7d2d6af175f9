import { defaultContext } from "./default-context.js";
import { WarmEngine } from "./engine.js";
import { Host } from "./host.js";
import { plainScreen } from "./screen.js";

let current: Host | undefined;

export function setHost(host: Host): void {
  current = host;
}

/** The open notebook's host. A plain script, or another kernel, gets one for the workspace around it. */
export function currentHost(): Host {
  return (current ??= new Host({ context: defaultContext(), engine: new WarmEngine(), screen: plainScreen }));
}
