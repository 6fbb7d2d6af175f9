import { AssayError } from "../../lakehouse/error.js";
import type { Session } from "../../lakehouse/session.js";
import type { Host, ShownResult } from "../api/host.js";
import { TABLE_MIME, type TablePreview } from "../protocol.js";
import { makeChart } from "./chart.js";
import { profileColumn } from "./profile.js";
import { Selection } from "./selection.js";
import { stabilize } from "./stable.js";
import type { Page, PreviewRequests, Target } from "./view.js";

const MAX_PAGE_ROWS = 1000;

type Handlers = {
  [Method in keyof PreviewRequests]: (
    host: Host,
    params: PreviewRequests[Method]["params"],
  ) => Promise<PreviewRequests[Method]["result"]>;
};

export const previewHandlers: Handlers = {
  hasResult: (host, { resultId }) => Promise.resolve(host.results.has(resultId)),
  reveal: (host, { resultId }) =>
    host.withSession(async (session) => {
      const { representTable } = await import("../display/table.js");
      return (await representTable(host, session, findResult(host, resultId).source, true))[
        TABLE_MIME
      ] as TablePreview;
    }),
  page: (host, params) => over(host, params, (session, rows) => readPage(session, rows, params)),
  profile: (host, params) =>
    over(host, params, (session, rows) => profileColumn(session, rows, params.column)),
  chart: (host, params) =>
    over(host, params, (session, rows) => makeChart(session, rows, params.choice, params.frame)),
  exportCsv: (host, params) =>
    over(host, params, async (session, rows) =>
      (await import("./export.js")).exportCsv(session, rows, params.path),
    ),
};

function findResult(host: Host, resultId: string): ShownResult {
  const result = host.results.get(resultId);
  if (!result) throw new AssayError("The kernel does not hold this result any more. Run the cell again.");
  return result;
}

function over<T>(
  host: Host,
  { resultId, view }: Target,
  work: (session: Session, selection: Selection) => Promise<T>,
): Promise<T> {
  return host.withSession(async (session) =>
    work(session, new Selection(await stabilize(session, findResult(host, resultId)), view)),
  );
}

async function readPage(
  session: Session,
  selection: Selection,
  { offset, limit }: { offset: number; limit: number },
): Promise<Page> {
  if (![offset, limit].every((n) => Number.isSafeInteger(n) && n >= 0) || limit > MAX_PAGE_ROWS) {
    throw new AssayError(`A page starts at a whole row and holds at most ${MAX_PAGE_ROWS} of them.`);
  }
  const { toTextRows } = await import("../display/table.js");
  const page = await session.query(`${selection.query()} LIMIT ${limit} OFFSET ${offset}`);
  const counted = await session.query(`SELECT count(*) ${selection.from()}`);
  return { rows: toTextRows(page), totalRows: Number(counted.rows[0]?.[0]) };
}
