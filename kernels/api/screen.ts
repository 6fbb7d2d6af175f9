import type { MimeBundle } from "../messages.js";

export interface Display {
  data: MimeBundle;
  /** Names the output, so that a later display with `update` can replace it. */
  id?: string;
  update?: boolean;
}

/** Where a notebook's outputs go. */
export interface Screen {
  write(stream: "stdout" | "stderr", text: string): void;
  /** Holds the output's place while its content is fetched. */
  show(display: Display | Promise<Display | undefined>): Promise<void>;
  clear(wait: boolean): void;
}

/** Outside Assay's kernel, an output is its text form on the standard output. */
export const plainScreen: Screen = {
  write: (stream, text) => void process[stream].write(text),
  async show(display) {
    const text = (await display)?.data["text/plain"];
    if (typeof text === "string") console.log(text);
  },
  clear: () => undefined,
};
