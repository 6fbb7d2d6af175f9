import { formatCount } from "../../kernels/display/count.js";
import type { TableDiff } from "../../pipelines/lineage/diff.js";
import { Grid } from "../../pipelines/views/table/grid.js";

export function Diff(diff: TableDiff) {
  const { table, from, to, keys, sample } = diff;
  const changed = diff.columns.toSorted((a, b) => b.changed - a.changed);
  const columns = ["change", ...keys, "column", `version ${from}`, `version ${to}`].map((name) => ({
    name,
    type: "",
  }));
  const rows = sample.flatMap(({ change, key, values }) =>
    change === "changed"
      ? values.map(({ column, before, after }) => [change, ...key, column, before, after])
      : [[change, ...key, "", "", ""]],
  );
  return (
    <main class="diff">
      <h1>{table}</h1>
      <p class="muted">
        Version {from} to version {to}, with rows matched by {keys.join(", ")}.
      </p>
      <ul class="figures">
        {(["added", "removed", "changed", "unchanged"] as const).map((kind) => (
          <li>
            <strong>{formatCount(diff[kind])}</strong> {kind}
          </li>
        ))}
      </ul>
      {diff.addedColumns.length > 0 && <p>New columns: {diff.addedColumns.join(", ")}</p>}
      {diff.removedColumns.length > 0 && <p>Dropped columns: {diff.removedColumns.join(", ")}</p>}
      {changed.length > 0 && (
        <table class="plain" aria-label="Changes by column">
          <thead>
            <tr>
              <th>Column</th>
              <th class="number">Rows changed</th>
              <th />
            </tr>
          </thead>
          <tbody>
            {changed.map(({ name, changed }) => (
              <tr>
                <td>{name}</td>
                <td class="number">{formatCount(changed)}</td>
                <td>
                  <div class="share" style={{ width: (200 * changed) / diff.changed }} />
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {rows.length > 0 && (
        <>
          <h2>The first differences</h2>
          <Grid preview={{ columns }} rows={rows} offset={0} />
        </>
      )}
    </main>
  );
}
