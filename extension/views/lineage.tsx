import { useState } from "preact/hooks";
import type { SourceColumn } from "../../lakehouse/activity.js";
import type { Lineage, TaskName } from "../../pipelines/lineage/graph.js";
import type { JobGraph } from "../../pipelines/plan/graph.js";
import { Button, Icon, Problem } from "../../pipelines/views/controls.js";
import { Canvas, type GraphNode } from "../../pipelines/views/graph/canvas.js";
import { useAnswer } from "../../pipelines/views/hooks.js";
import { call, run } from "./host.js";
import { traceColumn } from "./trace.js";

/** A table, or a folder of files. */
interface Table extends Partial<TaskName> {
  name: string;
  columns: [name: string, sources: SourceColumn[]][];
}

const isPath = (name: string) => /[\\/]/.test(name);
const shorten = (name: string) => name.split(isPath(name) ? /[\\/]/ : ".").findLast(Boolean) ?? name;

/** A job as the tables and files that it read and wrote. Picking a column shows its way through them. */
export function LineageView({ graph, version }: { graph: JobGraph; version?: string }) {
  const { value: lineage, error } = useAnswer(() => call("lineage", null), version);
  const [selected, setSelected] = useState<string>();
  const [traced, setTraced] = useState<SourceColumn>();
  if (!lineage)
    return error ? (
      <Problem message={error} />
    ) : (
      <main>
        <Icon name="spinner" />
      </main>
    );

  const written = lineage.tasks
    .filter(({ job }) => job === graph.job)
    .flatMap((task) => [...task.tablesWritten, ...task.filesWritten]);
  if (written.length === 0)
    return (
      <main class="muted">
        Run the job to see its tables. Lineage is recorded from what each task reads and writes.
      </main>
    );
  const links = lineage.edges.filter(({ to }) => written.includes(to));
  const names = [...new Set([...written, ...links.map(({ from }) => from)])];
  const tableOf = (name: string) => describe(lineage, graph.job, name);
  const trace = traced && traceColumn(lineage, traced);
  const involved = trace && [...trace.upstream, traced, ...trace.downstream];
  const columnsIn = (name: string) =>
    involved?.filter(({ table }) => table === name).map(({ column }) => column);

  function toNode({ name, job, task }: Table): GraphNode {
    const layer = job === graph.job ? graph.tasks.find(({ key }) => key === task)?.layer : undefined;
    const along = columnsIn(name);
    const kind = isPath(name) ? "files" : "table";
    const content = (
      <>
        <div class="line">
          <strong title={name}>{shorten(name)}</strong>
        </div>
        <div class="line small">
          {along?.length ? (
            <span class="link" title={along.join("\n")}>
              {along.join(", ")}
            </span>
          ) : (
            <span class="muted">{kind}</span>
          )}
          {layer && <span class="tag">{layer}</span>}
        </div>
      </>
    );
    return {
      id: name,
      label: [shorten(name), ...(along ?? [])].join(", "),
      class: `${layer ?? ""} ${along?.length === 0 ? "dimmed" : ""}`,
      content,
    };
  }

  function select(name: string | undefined) {
    setSelected(name);
    if (name === undefined) setTraced(undefined);
  }

  return (
    <div class="stage beside">
      <Canvas
        name={`Tables of ${graph.name}`}
        nodes={names.map(tableOf).map(toNode)}
        links={links}
        nodeSize={{ width: 190, height: 50 }}
        selected={selected}
        isMarked={involved && (({ from, to }) => [from, to].every((name) => columnsIn(name)?.length))}
        onSelect={select}
        onOpen={select}
      />
      {selected !== undefined && (
        <Columns
          table={tableOf(selected)}
          traced={traced}
          onTrace={setTraced}
          onClose={() => select(undefined)}
        />
      )}
    </div>
  );
}

function describe({ tables, tasks }: Lineage, job: string, name: string): Table {
  const writers = tasks.filter((task) => [...task.tablesWritten, ...task.filesWritten].includes(name));
  const writer = writers.find((task) => task.job === job) ?? writers[0];
  const columns = Object.entries(tables.find((table) => table.name === name)?.columns ?? {});
  return { name, job: writer?.job, task: writer?.task, columns };
}

interface ColumnsProps {
  table: Table;
  traced?: SourceColumn;
  onTrace: (column: SourceColumn) => void;
  onClose: () => void;
}

function Columns({ table: { name: table, job, task, columns }, traced, onTrace, onClose }: ColumnsProps) {
  return (
    <aside class="details" aria-label={`Columns of ${table}`}>
      <h2>{shorten(table)}</h2>
      <span class="close">
        <Button icon="cross" label="Close details" onClick={onClose} />
      </span>
      <p class="muted">{isPath(table) ? table : table.slice(0, table.lastIndexOf("."))}</p>
      <div class="bar">
        {!isPath(table) && (
          <Button icon="table" onClick={() => run("previewTable", { table })}>
            Preview
          </Button>
        )}
        {task !== undefined && (
          <Button icon="code" onClick={() => run("openTask", { job, task })}>
            {task}
          </Button>
        )}
      </div>
      {columns.map(([column, sources]) => (
        <button
          type="button"
          class="column"
          aria-label={`Trace ${column}`}
          aria-pressed={traced?.table === table && traced.column === column}
          onClick={() => onTrace({ table, column })}
        >
          {column}
          {sources.map((source) => (
            <small class="muted">
              ← {shorten(source.table)}.{source.column}
            </small>
          ))}
        </button>
      ))}
    </aside>
  );
}
