import { useEffect, useRef } from "preact/hooks";
import { formatCount } from "../../../kernels/display/count.js";
import { kindOf, type TableView, type Target } from "../../../kernels/preview/view.js";
import type { TablePreview } from "../../../kernels/protocol.js";
import { Button, Icon } from "../controls.js";
import { Profile } from "./profile.js";

interface Controls {
  target: Target;
  profiled: boolean;
  onSort: (sort: TableView["sort"]) => void;
  onFilter: (column: number) => void;
}

interface GridProps {
  preview: Pick<TablePreview, "columns" | "masked">;
  rows: (string | null)[][];
  offset: number;
  controls?: Controls;
}

export function Grid({ preview: { columns, masked = [] }, rows, offset, controls }: GridProps) {
  const scroller = useRef<HTMLDivElement>(null);
  useEffect(() => scroller.current?.scrollTo({ top: 0 }), [offset, JSON.stringify(controls?.target.view)]);
  const kinds = columns.map(({ type }) => kindOf(type));
  return (
    <div class="grid" ref={scroller} tabIndex={0}>
      <table>
        <thead>
          <tr>
            <th class="position" aria-label="Row" />
            {columns.map((column, i) => (
              <Heading {...column} position={i} masked={masked.includes(column.name)} controls={controls} />
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, i) => (
            <tr>
              <th class="position">{formatCount(offset + i + 1)}</th>
              {row.map((value, j) => (
                <td
                  class={kinds[j]}
                  onDblClick={({ currentTarget }) => currentTarget.classList.toggle("whole")}
                  title={value !== null && value.length > 40 ? value.slice(0, 2000) : undefined}
                >
                  {value ?? <i class="null">null</i>}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

interface HeadingProps {
  name: string;
  type: string;
  position: number;
  masked: boolean;
  controls?: Controls;
}

function Heading({ name, type, position, masked, controls }: HeadingProps) {
  const sort = controls?.target.view.sort?.column === position ? controls.target.view.sort : undefined;
  const next = sort?.descending ? undefined : { column: position, descending: sort !== undefined };
  const order = sort?.descending ? "descending" : "ascending";
  return (
    <th scope="col" class={kindOf(type)} aria-sort={sort && order}>
      <div class="name">
        {controls ? (
          <button
            type="button"
            class="sort"
            aria-label={`Sort by ${name}`}
            onClick={() => controls.onSort(next)}
          >
            {name}
            {sort && <Icon name={sort.descending ? "down" : "up"} />}
          </button>
        ) : (
          name
        )}
        {controls && (
          <Button icon="filter" label={`Filter ${name}`} onClick={() => controls.onFilter(position)} />
        )}
      </div>
      <div class="type" title={masked ? "Personal data is masked." : type}>
        {masked && <Icon name="lock" />}
        <span>{masked ? "masked" : type}</span>
      </div>
      {controls?.profiled && <Profile target={controls.target} column={position} />}
    </th>
  );
}
