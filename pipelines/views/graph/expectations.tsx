import { formatCount } from "../../../kernels/display/count.js";
import type { TableWritten } from "../../../lakehouse/activity.js";
import { Icon } from "../controls.js";

const CONSEQUENCES = { warn: "warn", drop: "quarantine", fail: "fail the task" };

/** The pass and fail counts of every expectation on these writes. */
export function Expectations({ writes }: { writes: TableWritten[] }) {
  const rows = writes.flatMap(({ table, expectations = [] }) =>
    expectations.map((result) => ({ table, ...result })),
  );
  if (rows.length === 0) return null;
  return (
    <table class="plain" aria-label="Expectations">
      <thead>
        <tr>
          <th>Expectation</th>
          <th>Table</th>
          <th>On violation</th>
          <th class="number">Passed</th>
          <th class="number">Failed</th>
        </tr>
      </thead>
      <tbody>
        {rows.map(({ table, name, condition, onViolation, passed, failed }) => (
          <tr>
            <td title={condition}>
              <span class={`state ${failed > 0 ? "SUCCESS_WITH_FAILURES" : "SUCCESS"}`}>
                <Icon name={failed > 0 ? "warning" : "check"} />
              </span>{" "}
              {name}
            </td>
            <td title={table}>{table.split(".").at(-1)}</td>
            <td>{CONSEQUENCES[onViolation]}</td>
            <td class="number">{formatCount(passed)}</td>
            <td class="number">{formatCount(failed)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
