import type { Call, Calls, Reply } from "./messages.js";

export type Caller = <Method extends keyof Calls>(
  method: Method,
  params: Calls[Method]["params"],
) => Promise<Calls[Method]["result"]>;

/** Calls the extension over a channel of messages. */
export function createCaller(post: (call: Call) => void): { call: Caller; receive: (reply: Reply) => void } {
  const waiting = new Map<number, (reply: Reply) => void>();
  let next = 0;
  return {
    call: (method, params) =>
      new Promise((resolve, reject) => {
        const id = next++;
        waiting.set(id, ({ result, error }) =>
          error === undefined ? resolve(result as never) : reject(new Error(error)),
        );
        post({ id, method, params } as Call);
      }),
    receive(reply) {
      waiting.get(reply.id)?.(reply);
      waiting.delete(reply.id);
    },
  };
}
