import type { Output } from "../../../kernels/client/outputs.js";
import { TABLE_MIME, type TablePreview } from "../../../kernels/protocol.js";
import type { ExecutedCell } from "../../report/executed.js";
import { Chart } from "../chart/chart.js";
import type { Spec } from "../chart/draw.js";
import { Result } from "../table/result.js";
import { Code, Html, Markdown, Terminal } from "./text.js";

export function Notebook({ cells }: { cells: ExecutedCell[] }) {
  return (
    <main class="notebook">
      {cells.map(({ language, source, title, outputs }) =>
        language === "markdown" ? (
          <Markdown text={source} />
        ) : (
          <section class="cell">
            {title && <h3>{title}</h3>}
            <Code source={source} language={language} />
            {outputs.map((output) => (
              <CellOutput output={output} />
            ))}
          </section>
        ),
      )}
    </main>
  );
}

/** The text and the results without the code. A notebook with a heading that starts "Dashboard" shows that part. */
export function Dashboard({ cells: all }: { cells: ExecutedCell[] }) {
  const start = all.findIndex(
    ({ language, source }) => language === "markdown" && /^#+ +Dashboard\b/i.test(source),
  );
  const cells = all
    .slice(Math.max(0, start))
    .map((cell) => ({ ...cell, outputs: cell.outputs.filter(isMeantToBeSeen) }));
  return (
    <main class="dashboard">
      {cells.map(({ language, source, title, outputs }, i) => {
        // Text that only explains hidden code goes with it.
        const next = cells
          .slice(i + 1)
          .find((cell) => cell.language === "markdown" || cell.outputs.length > 0);
        if (language === "markdown")
          return (i === 0 || next?.language !== "markdown") && <Markdown text={source} />;
        return toCards(outputs).map((card, position) => (
          <section class={card.some(isNarrow) ? "card" : "card wide"}>
            {title && position === 0 && !card.some((output) => maybeChart(output)?.title) && <h3>{title}</h3>}
            {card.map((output) => (
              <CellOutput output={output} />
            ))}
          </section>
        ));
      })}
    </main>
  );
}

/** The plain value of a cell's last expression is a by-product of its code. */
function isMeantToBeSeen(output: Output): boolean {
  return (
    output.output_type !== "execute_result" || Object.keys(output.data).some((mime) => mime !== "text/plain")
  );
}

/** A card for each table or chart, with the text that leads up to it. */
function toCards(outputs: Output[]): Output[][] {
  const cards: Output[][] = [];
  for (const output of outputs) {
    const last = cards.at(-1);
    if (last && !last.some((each) => maybeChart(each) ?? maybeTable(each))) last.push(output);
    else cards.push([output]);
  }
  return cards;
}

function maybeTable(output: Output): TablePreview | undefined {
  return "data" in output ? (output.data[TABLE_MIME] as TablePreview | undefined) : undefined;
}

function maybeChart(output: Output): Spec | undefined {
  const found =
    "data" in output
      ? Object.entries(output.data).find(([mime]) => /^application\/vnd\.vegalite\.v\d/.test(mime))
      : undefined;
  return found?.[1] as Spec | undefined;
}

function isNarrow(output: Output): boolean {
  const chart = maybeChart(output);
  if (chart) return "mark" in chart || "layer" in chart;
  const table = maybeTable(output);
  return table !== undefined && table.columns.length <= 4;
}

/** The richest form of an output that the page can draw. */
function CellOutput({ output }: { output: Output }) {
  if (output.output_type === "stream") return <Terminal text={output.text} kind={output.name} />;
  if (output.output_type === "error")
    return <Terminal text={output.traceback.join("\n") || output.evalue} kind="error" />;
  const { data } = output;
  const textOf = (mime: string) => (typeof data[mime] === "string" ? data[mime] : undefined);
  const [chart, svg, markdown, html] = [
    maybeChart(output),
    textOf("image/svg+xml"),
    textOf("text/markdown"),
    textOf("text/html"),
  ];
  const bitmap = ["image/png", "image/jpeg", "image/gif"].find(textOf);
  if (TABLE_MIME in data) return <Result preview={data[TABLE_MIME] as TablePreview} />;
  if (chart) return <Chart spec={chart} />;
  if (bitmap) return <img alt={textOf("text/plain")} src={`data:${bitmap};base64,${textOf(bitmap) ?? ""}`} />;
  if (svg) return <img alt={textOf("text/plain")} src={`data:image/svg+xml,${encodeURIComponent(svg)}`} />;
  if (markdown) return <Markdown text={markdown} />;
  if (html) return <Html html={html} />;
  return <Terminal text={textOf("text/plain") ?? JSON.stringify(data, null, 2)} kind="stdout" />;
}
