import { maxNesting, maxRecordBytes, nestedTooDeeply, recordTooLong } from "../limits.js";

/**
 * Cuts a JSON array, or a run of indented objects, into one line for each record. It follows only strings
 * and brackets, so numbers keep their digits and a broken record is passed on for `quarantine`.
 */
export class JsonSplitter {
  private record = "";
  private depth = 0;
  private line = 1;
  private state: "between" | "string" | "escape" | "comment" = "between";
  private inArray = false;

  constructor(private readonly file: string) {}

  /** Whether the text so far stops in the middle of an array or a record. */
  get unfinished(): boolean {
    return this.inArray || this.depth > 0;
  }

  /** The records that this further text completes. */
  push(text: string): string[] {
    const records: string[] = [];
    let start = 0;
    const take = (end: number, resume: number) => {
      this.record += text.slice(start, end);
      start = resume;
    };

    for (let at = 0; at < text.length; at++) {
      const character = text[at];
      if (character === "\n") {
        // No JSON string holds a line break, so one that is still open here is broken and ends with its line.
        if (this.state === "comment") start = at;
        this.state = "between";
        this.line++;
        const end = at;
        while (text[at + 1] === " " || text[at + 1] === "\t") at++;
        take(end, at + 1);
        if (!this.unfinished) records.push(...this.flush());
        else if (/\w$/.test(text[end - 1] ?? "")) this.record += " ";
      } else if (this.state === "string") {
        if (character === "\\") this.state = "escape";
        else if (character === '"') this.state = "between";
      } else if (this.state === "escape") this.state = "string";
      else if (this.state === "comment") continue;
      else if (character === '"') this.state = "string";
      else if (
        this.depth === 0 &&
        (character === "/" || character === "`") &&
        !(this.record + text.slice(start, at)).trim()
      ) {
        this.state = "comment"; // A `//` comment or a Markdown fence between records.
      } else if (character === "[" && !this.unfinished) {
        take(at, at + 1);
        this.inArray = true;
      } else if (character === "{" || character === "[") {
        if (++this.depth > maxNesting) throw nestedTooDeeply({ file: this.file, line: this.line });
      } else if (this.depth > 0) {
        if ((character !== "}" && character !== "]") || --this.depth > 0) continue;
        take(at + 1, at + 1);
        records.push(...this.flush());
      } else if (character === "," || character === "]") {
        take(at, at + 1);
        records.push(...this.flush());
        if (character === "]") this.inArray = false;
      }
    }
    if (this.state !== "comment") take(text.length, 0);
    this.checkLength();
    return records;
  }

  /** What has been gathered since the last record, if anything. */
  flush(): string[] {
    this.checkLength();
    const record = this.record.trim();
    this.record = "";
    return record ? [record] : [];
  }

  private checkLength(): void {
    if (this.record.length > maxRecordBytes) throw recordTooLong({ file: this.file, line: this.line });
  }
}
