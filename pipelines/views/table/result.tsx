import { useContext, useState } from "preact/hooks";
import { countOf, formatCount } from "../../../kernels/display/count.js";
import { formatLine } from "../../../kernels/preview/delimited.js";
import type { Page, TableView } from "../../../kernels/preview/view.js";
import type { TablePreview } from "../../../kernels/protocol.js";
import { ChartBuilder } from "../chart/builder.js";
import { Button, Icon, Problem } from "../controls.js";
import { useAnswer } from "../hooks.js";
import { ShellContext } from "../shell.js";
import { Filters, Search } from "./filters.js";
import { Grid } from "./grid.js";

const PAGE_ROWS = 100;
/** Outside these, profiles come on request: a few rows speak for themselves, and a profile reads every row. */
const MIN_ROWS_PROFILED = 10;
const MAX_ROWS_PROFILED = 2_000_000;

/** A displayed result. With its kernel it sorts, filters, pages and charts; without, it shows the stored page. */
export function Result({ preview: stored }: { preview: TablePreview }) {
  const shell = useContext(ShellContext);
  const [revealed, setRevealed] = useState(false);
  const [tab, setTab] = useState<"table" | "chart">("table");
  const [{ view, offset }, setPlace] = useState<{ view: TableView; offset: number }>({ view: {}, offset: 0 });
  const [filtering, setFiltering] = useState<number>();
  const [profiled, setProfiled] = useState(
    stored.totalRows >= MIN_ROWS_PROFILED && stored.totalRows <= MAX_ROWS_PROFILED,
  );
  const setView = (change: TableView) => setPlace({ view: { ...view, ...change }, offset: 0 });

  const live =
    useAnswer(() => shell("hasResult", { resultId: stored.resultId }), stored.resultId).value === true;
  const real = useAnswer(
    () => (revealed ? shell("reveal", { resultId: stored.resultId }) : undefined),
    revealed,
  );
  const preview = (revealed ? real.value : undefined) ?? stored;
  const target = { resultId: preview.resultId, view };
  // Later pages come from the kernel's copy, whose order may differ where the query has none. So does the first.
  const touched = offset > 0 || Object.keys(view).length > 0;
  const paged = live && (touched || (profiled && preview.totalRows > preview.rows.length));
  const fetched = useAnswer(
    () =>
      paged
        ? shell("page", { ...target, offset, limit: PAGE_ROWS }).then((page) => ({
            ...page,
            offset,
            of: preview,
          }))
        : undefined,
    [paged, target, offset],
  );
  const page = fetched.value?.of === preview ? fetched.value : { ...preview, offset: 0 };

  function copy() {
    const types = preview.columns.map(({ type }) => type);
    const header = formatLine(
      preview.columns.map(({ name }) => name),
      [],
      "\t",
    );
    return shell("copy", {
      text: [header, ...page.rows.map((row) => formatLine(row, types, "\t"))].join("\n"),
    });
  }

  return (
    <div class="result" aria-busy={fetched.loading}>
      {live && (
        <div class="bar">
          <Button icon="table" pressed={tab === "table"} onClick={() => setTab("table")}>
            Table
          </Button>
          <Button icon="chart" pressed={tab === "chart"} onClick={() => setTab("chart")}>
            Chart
          </Button>
          <span class="spacer" />
          {Boolean(stored.masked?.length) && (
            <Button
              icon={revealed ? "lock" : "eye"}
              onClick={() => {
                setRevealed(!revealed);
                setPlace({ view: {}, offset: 0 });
              }}
            >
              {revealed ? "Mask personal data" : "Show personal data"}
            </Button>
          )}
          <Search text={view.search ?? ""} onChange={(search) => setView({ search })} />
        </div>
      )}
      <Filters
        columns={preview.columns}
        filters={view.filters ?? []}
        editing={filtering}
        onEdit={setFiltering}
        onChange={(filters) => setView({ filters })}
      />
      <Problem message={fetched.error ?? real.error} />
      {tab === "chart" ? (
        <ChartBuilder columns={preview.columns} target={target} shownAs={stored.resultId} />
      ) : (
        <>
          <Grid
            preview={preview}
            rows={page.rows}
            offset={page.offset}
            controls={
              live
                ? { target, profiled, onSort: (sort) => setView({ sort }), onFilter: setFiltering }
                : undefined
            }
          />
          <div class="bar">
            {live && page.totalRows > PAGE_ROWS && (
              <Pager {...page} onMove={(to) => setPlace({ view, offset: to })} />
            )}
            <span class="muted" role="status">
              {describePage(page, preview.totalRows)}
            </span>
            {fetched.loading && <Icon name="spinner" />}
            <span class="spacer" />
            {live && (
              <Button icon="chart" pressed={profiled} onClick={() => setProfiled(!profiled)}>
                Profiles
              </Button>
            )}
            <Button icon="copy" onClick={copy}>
              {page.totalRows > page.rows.length ? "Copy page" : "Copy"}
            </Button>
            {live && (
              <Button icon="download" onClick={() => shell("exportCsv", target)}>
                Export CSV
              </Button>
            )}
          </div>
        </>
      )}
    </div>
  );
}

function describePage({ rows, totalRows, offset }: Page & { offset: number }, unfiltered: number): string {
  const range =
    rows.length < totalRows ? `${formatCount(offset + 1)}–${formatCount(offset + rows.length)} of ` : "";
  return `${range}${countOf(totalRows, "row")}${totalRows < unfiltered ? `, filtered from ${formatCount(unfiltered)}` : ""}`;
}

function Pager({
  offset,
  totalRows,
  onMove,
}: {
  offset: number;
  totalRows: number;
  onMove: (offset: number) => void;
}) {
  const last = Math.floor((totalRows - 1) / PAGE_ROWS) * PAGE_ROWS;
  return (
    <span>
      <Button icon="first" label="First page" disabled={offset === 0} onClick={() => onMove(0)} />
      <Button
        icon="previous"
        label="Previous page"
        disabled={offset === 0}
        onClick={() => onMove(offset - PAGE_ROWS)}
      />
      <Button
        icon="next"
        label="Next page"
        disabled={offset >= last}
        onClick={() => onMove(offset + PAGE_ROWS)}
      />
      <Button icon="last" label="Last page" disabled={offset >= last} onClick={() => onMove(last)} />
    </span>
  );
}
