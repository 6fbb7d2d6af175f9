import { useContext, useState } from "preact/hooks";
import {
  AGGREGATES,
  CHART_KINDS,
  type ChartChoice,
  kindOf,
  type Target,
  TIME_UNITS,
  type ValueKind,
} from "../../../kernels/preview/view.js";
import type { TablePreview } from "../../../kernels/protocol.js";
import { Button, Icon, Problem, Select } from "../controls.js";
import { useAnswer } from "../hooks.js";
import { ShellContext } from "../shell.js";
import { Chart } from "./chart.js";

type Columns = TablePreview["columns"];

/** Picks columns, and has the kernel aggregate the whole result over them. */
export function ChartBuilder({
  columns,
  target,
  shownAs,
}: {
  columns: Columns;
  target: Target;
  shownAs: string;
}) {
  const shell = useContext(ShellContext);
  const [choice, setChoice] = useState(() => suggest(columns));
  const {
    value: chart,
    error,
    loading,
  } = useAnswer(() => shell("chart", { ...target, choice }), [target, choice]);
  const { kind, x, y, aggregate, color, timeUnit } = choice;
  const change = (part: Partial<ChartChoice>) => setChoice({ ...choice, ...part });
  const numbers = optionsOf(columns, "number");
  const flat = optionsOf(columns, "number", "time", "text", "boolean");
  const isGrouped = kind !== "scatter" && kind !== "histogram";

  function changeKind(to: ChartChoice["kind"]) {
    const [first, second = first] = numbers.map(([position]) => position);
    const numeric = numbers.some(([position]) => position === x) ? x : (first ?? x);
    if (to === "histogram") change({ kind: to, x: y ?? numeric });
    else change(to === "scatter" ? { kind: to, x: numeric, y: y ?? second } : { kind: to });
  }

  return (
    <div>
      <div class="bar">
        <Select
          label="Chart type"
          value={kind}
          options={named(numbers.length > 0 ? CHART_KINDS : CHART_KINDS.slice(0, 3))}
          onChange={changeKind}
        />
        <Select
          label={isGrouped ? "Group by" : "X"}
          value={x}
          options={kind === "histogram" ? numbers : flat}
          onChange={(x) => change({ x })}
        />
        {isGrouped && kindOf(columns[x]?.type ?? "") === "time" && (
          <Select
            label="Per"
            value={timeUnit}
            options={named(TIME_UNITS)}
            onChange={(timeUnit) => change({ timeUnit })}
          />
        )}
        {kind !== "histogram" && (
          <Select
            label={isGrouped ? "Value" : "Y"}
            value={y}
            options={isGrouped ? [[undefined, "count of rows"], ...numbers] : numbers}
            onChange={(y) => change({ y })}
          />
        )}
        {isGrouped && y !== undefined && (
          <Select
            label="As"
            value={aggregate}
            options={named(AGGREGATES)}
            onChange={(aggregate) => change({ aggregate })}
          />
        )}
        <Select
          label="Color"
          value={color}
          options={[[undefined, "none"], ...flat]}
          onChange={(color) => change({ color })}
        />
        {loading && <Icon name="spinner" />}
        <span class="spacer" />
        <Button
          icon="code"
          disabled={!chart || loading || Boolean(error)}
          onClick={() => shell("insertChart", { ...target, choice, shownAs })}
        >
          Insert as code
        </Button>
      </div>
      <Problem message={error} />
      {chart && !error && <Chart spec={chart.spec} />}
    </div>
  );
}

function named<T extends string>(values: readonly T[]): [T, string][] {
  return values.map((value) => [value, value]);
}

function optionsOf(columns: Columns, ...kinds: ValueKind[]): [number, string][] {
  return columns.flatMap(({ name, type }, i): [number, string][] =>
    kinds.includes(kindOf(type)) ? [[i, name]] : [],
  );
}

/** A first chart worth seeing: a measure over time, or else by a category. Ids make poor axes. */
function suggest(columns: Columns): ChartChoice {
  const find = (kind: ValueKind) =>
    optionsOf(columns, kind).find(([, name]) => !/(^|_)id$|^_/i.test(name))?.[0];
  const [time, category, y] = [find("time"), find("text") ?? find("boolean"), find("number")];
  const rest = { aggregate: "sum", timeUnit: "day" } as const;
  if (time !== undefined) return { kind: "line", x: time, y, ...rest };
  if (category === undefined && y !== undefined) return { kind: "histogram", x: y, ...rest };
  return { kind: "bar", x: category ?? 0, y, ...rest };
}
