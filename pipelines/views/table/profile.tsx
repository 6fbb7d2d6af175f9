import { useContext, useRef } from "preact/hooks";
import { countOf, formatCount } from "../../../kernels/display/count.js";
import type { ColumnProfile, Target } from "../../../kernels/preview/view.js";
import { useAnswer, useSeen } from "../hooks.js";
import { ShellContext } from "../shell.js";

/** One profile is asked for at a time, so that a sort or a page never waits behind a whole row of them. */
let turn: Promise<unknown> = Promise.resolve();

export function Profile({ target: { resultId, view }, column }: { target: Target; column: number }) {
  const shell = useContext(ShellContext);
  const element = useRef<HTMLDivElement>(null);
  const seen = useSeen(element);
  const params = { resultId, view: { filters: view.filters, search: view.search }, column };
  const { value } = useAnswer(
    (signal) => {
      if (!seen) return undefined;
      const asked = turn.then(() => (signal.aborted ? undefined : shell("profile", params)));
      turn = asked.catch(() => undefined);
      return asked;
    },
    [seen, params],
  );
  return (
    <div class="profile" ref={element}>
      {value?.histogram && <Histogram {...value.histogram} />}
      {value?.top?.values.slice(0, 2).map(({ value: text, count }) => (
        <div
          class="pair top"
          title={`${text}: ${countOf(count, "row")}`}
          style={{ "--share": `${(100 * count) / value.rows}%` }}
        >
          <span>{text}</span>
          <span>{formatShare(count, value.rows)}</span>
        </div>
      ))}
      {value && (
        <div class="pair totals">
          <span class={value.nulls > 0 ? "nulls" : ""} title={countOf(value.nulls, "null")}>
            {formatShare(value.nulls, value.rows)} null
          </span>
          {value.top && <span>{formatCount(value.top.distinct)} distinct</span>}
        </div>
      )}
    </div>
  );
}

function Histogram({ min, max, counts }: NonNullable<ColumnProfile["histogram"]>) {
  const tallest = Math.max(...counts);
  return (
    <>
      <div class="histogram" role="img" aria-label={`Histogram from ${min} to ${max}`}>
        {counts.map((count) => (
          <span
            title={countOf(count, "row")}
            style={{ height: `${count && Math.max(6, (100 * count) / tallest)}%` }}
          />
        ))}
      </div>
      <div class="pair" title={`${min} to ${max}`}>
        <span>{shorten(min)}</span>
        <span>{shorten(max)}</span>
      </div>
    </>
  );
}

function shorten(bound: string): string {
  if (/^\d{4}-\d\d-\d\d/.test(bound)) return bound.slice(0, "yyyy-mm-dd".length);
  return bound.length > 8
    ? Number(bound).toLocaleString("en-US", { notation: "compact", maximumSignificantDigits: 4 })
    : bound;
}

/** Never rounds a few to none, or most to all. */
function formatShare(count: number, total: number): string {
  const percent = Math.round((100 * count) / (total || 1));
  if (percent === 0 && count > 0) return "<1%";
  return percent === 100 && count < total ? ">99%" : `${percent}%`;
}
