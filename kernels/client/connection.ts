import type { Kernel, ServerConnection } from "@jupyterlab/services";
import type { Message } from "../messages.js";
import type { Transport } from "./transport.js";

/** JupyterLab's own kernel client, made to talk to a transport in place of a Jupyter server. */
export async function connect(transport: Transport): Promise<Kernel.IKernelConnection> {
  const { KernelConnection } = await import("./jupyterlab.js");

  class Socket {
    readonly protocol = "";
    onopen?: () => void;
    onmessage?: (event: { data: Message }) => void;

    constructor() {
      transport.listen((data) => {
        // The client would announce this state on the standard output, and has no other use for it.
        if (data.content.execution_state !== "starting") this.onmessage?.({ data });
      });
      queueMicrotask(() => this.onopen?.());
    }

    send(message: Message) {
      transport.send(message);
    }

    close() {
      this.onmessage = undefined;
    }
  }

  const same = (message: unknown) => message;
  const serverSettings = {
    baseUrl: "http://localhost/",
    wsUrl: "ws://localhost/",
    token: "",
    WebSocket: Socket,
    serializer: { serialize: same, deserialize: same },
    fetch: () => Promise.reject(new Error("There is no Jupyter server behind this connection.")),
  } as unknown as ServerConnection.ISettings;

  // The constructor announces its socket on the standard output, which belongs to results.
  const { debug } = console;
  console.debug = () => undefined;
  try {
    return new KernelConnection({ model: { id: "kernel", name: "kernel" }, serverSettings });
  } finally {
    console.debug = debug;
  }
}
