import { useEffect, useRef, useState } from "preact/hooks";
import { type Filter, kindOf, NULL_TESTS, OPERATORS } from "../../../kernels/preview/view.js";
import type { TablePreview } from "../../../kernels/protocol.js";
import { Button, Icon, Select } from "../controls.js";

const TYPING_PAUSE_MS = 300;

export function Search({ text, onChange }: { text: string; onChange: (text: string) => void }) {
  const [typed, setTyped] = useState(text);
  useEffect(() => setTyped(text), [text]);
  useEffect(() => {
    const timer = typed === text ? undefined : setTimeout(() => onChange(typed), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [typed, onChange]);
  return (
    <input
      type="search"
      placeholder="Search all rows"
      aria-label="Search all rows"
      value={typed}
      onInput={({ currentTarget }) => setTyped(currentTarget.value)}
    />
  );
}

interface FiltersProps {
  columns: TablePreview["columns"];
  filters: Filter[];
  /** The column for which a filter is being written. */
  editing?: number;
  onEdit: (column: number | undefined) => void;
  onChange: (filters: Filter[]) => void;
}

export function Filters({ columns, filters, editing, onEdit, onChange }: FiltersProps) {
  const column = columns[editing ?? -1];
  if (filters.length === 0 && !column) return null;
  return (
    <div class="bar">
      {filters.map((filter) => {
        const text = `${columns[filter.column]?.name ?? ""} ${filter.operator} ${filter.value}`.trim();
        return (
          <span class="chip">
            <Icon name="filter" />
            {text}
            <Button
              icon="cross"
              label={`Remove filter ${text}`}
              onClick={() => onChange(filters.filter((other) => other !== filter))}
            />
          </span>
        );
      })}
      {column && editing !== undefined && (
        <FilterForm
          key={editing}
          {...column}
          onDone={(filter) => {
            onEdit(undefined);
            if (filter) onChange([...filters, { ...filter, column: editing }]);
          }}
        />
      )}
    </div>
  );
}

const EXAMPLES = { number: "12.5", time: "2024-01-31", boolean: "true", text: "text", nested: "text" };

function FilterForm({
  name,
  type,
  onDone,
}: {
  name: string;
  type: string;
  onDone: (filter?: Omit<Filter, "column">) => void;
}) {
  const kind = kindOf(type);
  const [operator, setOperator] = useState<Filter["operator"]>(
    kind === "text" || kind === "nested" ? "contains" : "=",
  );
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => input.current?.focus(), []);
  const operators = kind === "nested" ? (["contains", ...NULL_TESTS] as const) : OPERATORS;
  const apply = () => onDone({ operator, value: input.current?.value ?? "" });
  return (
    <span
      class="bar"
      onKeyDown={({ key, target }) => {
        if (key === "Enter" && target === input.current) apply();
        if (key === "Escape") onDone();
      }}
    >
      <Select
        label={name}
        value={operator}
        options={operators.map((each) => [each, each])}
        onChange={setOperator}
      />
      {!operator.endsWith("null") && <input ref={input} aria-label="Value" placeholder={EXAMPLES[kind]} />}
      <Button primary onClick={apply}>
        Apply
      </Button>
      <Button onClick={() => onDone()}>Cancel</Button>
    </span>
  );
}
