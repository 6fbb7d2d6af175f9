// Runs tslab's kernel. It sends without waiting, which ZeroMQ refuses once a cell prints a few hundred lines,
// and the lost status message would hang the client. So its sends are queued here.
import { createRequire } from "node:module";
import type * as zeromq from "zeromq";
import { exitWithParent } from "./parent.js";
import { queueSends } from "./wire.js";

const [main = ""] = process.argv.splice(2, 1);
const load = createRequire(main);
const { Publisher, Router } = load("zeromq") as typeof zeromq;

for (const { prototype } of [Publisher, Router]) {
  const send: zeromq.Writable["send"] = Reflect.get(prototype, "send");
  const queues = new WeakMap<zeromq.Writable, ReturnType<typeof queueSends>>();
  Object.defineProperty(prototype, "send", {
    value(this: zeromq.Writable, frames: Buffer[]) {
      const queue = queues.get(this) ?? queueSends({ send: send.bind(this) });
      queues.set(this, queue);
      return queue(frames);
    },
  });
}
// A publisher drops messages when its subscriber falls behind, unless it is told to wait.
const bind = Reflect.get(Publisher.prototype, "bind");
Object.defineProperty(Publisher.prototype, "bind", {
  value(this: zeromq.Publisher, address: string) {
    this.sendHighWaterMark = 0;
    return bind.call(this, address);
  },
});

exitWithParent();
(load(main) as { main: () => void }).main();
