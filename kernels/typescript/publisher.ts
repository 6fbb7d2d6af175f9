import { StringDecoder } from "node:string_decoder";
import type { Display, Screen } from "../api/screen.js";

type StreamName = "stdout" | "stderr";

type Entry =
  | { state: "stream"; name: StreamName; text: string }
  | { state: "waiting" }
  | { state: "ready"; type: string; content: object }
  | { state: "dropped" };

/** Writes go out one by one up to this many in a window, and then in batches. */
const WRITES_PER_WINDOW = 50;
const WINDOW_MS = 50;
const BATCH_LENGTH = 1 << 16;

/** Sends a notebook's outputs in the order that its code asked for them, though a table takes time to fetch. */
export class Publisher implements Screen {
  private queue: { entry: Entry }[] = [];
  private window = { start: 0, writes: 0 };
  private timer?: NodeJS.Timeout;

  constructor(private readonly publish: (type: string, content: object) => void) {}

  /** Takes over the process's standard streams, and with them `console`. */
  capture(name: StreamName): void {
    const decoder = new StringDecoder();
    process[name].write = (chunk: string | Uint8Array, ...rest: unknown[]) => {
      this.write(name, typeof chunk === "string" ? chunk : decoder.write(Buffer.from(chunk)));
      const done = rest.at(-1);
      if (typeof done === "function") process.nextTick(done);
      return true;
    };
  }

  write(name: StreamName, text: string): void {
    if (text === "") return;
    const last = this.queue.at(-1)?.entry;
    const batch = last?.state === "stream" && last.name === name ? last : undefined;
    if (batch) batch.text += text;
    else this.queue.push({ entry: { state: "stream", name, text } });

    const now = performance.now();
    if (now - this.window.start > WINDOW_MS) this.window = { start: now, writes: 0 };
    if (++this.window.writes <= WRITES_PER_WINDOW || (batch?.text.length ?? 0) > BATCH_LENGTH) this.flush();
    else this.timer ??= setTimeout(() => this.flush(), WINDOW_MS).unref();
  }

  async show(pending: Display | Promise<Display | undefined>): Promise<void> {
    const slot: { entry: Entry } = { entry: { state: "waiting" } };
    this.queue.push(slot);
    try {
      const display = pending instanceof Promise ? await pending : pending;
      slot.entry = display ? toEntry(display) : { state: "dropped" };
    } finally {
      if (slot.entry.state === "waiting") slot.entry = { state: "dropped" };
      this.flush();
    }
  }

  clear(wait: boolean): void {
    this.queue.push({ entry: { state: "ready", type: "clear_output", content: { wait } } });
    this.flush();
  }

  /** Sends all that is ready, and gives up on the rest. */
  finish(): void {
    this.queue = this.queue.filter(({ entry }) => entry.state !== "waiting");
    this.flush();
  }

  private flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const waiting = this.queue.findIndex(({ entry }) => entry.state === "waiting");
    for (const { entry } of this.queue.splice(0, waiting === -1 ? Infinity : waiting)) {
      if (entry.state === "stream") this.publish("stream", { name: entry.name, text: entry.text });
      if (entry.state === "ready") this.publish(entry.type, entry.content);
    }
  }
}

function toEntry({ data, id, update }: Display): Entry {
  const content = { data, metadata: {}, transient: id === undefined ? {} : { display_id: id } };
  return { state: "ready", type: update ? "update_display_data" : "display_data", content };
}
