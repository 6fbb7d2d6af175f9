import { createDataFrame, type DataFrame } from "assay";
import { defineExercise, findDifference } from "./exercise.ts";

const report = (device_id: string, day: string, os_version: string, vpn_active: boolean) => ({
  device_id,
  query_timestamp: new Date(`${day}T09:00:00Z`),
  os_version,
  vpn_active,
});

const latest = [
  report("d1", "2024-06-01", "10", false),
  report("d2", "2024-02-10", "17.6", false),
  report("d3", "2024-09-30", "14", true),
];
const older = [
  report("d1", "2024-01-15", "9", true),
  report("d3", "2024-03-03", "13", false),
  report("d3", "2024-05-05", "13", false),
];
const columns = ["query_timestamp", "os_version", "vpn_active"];

export const exercise = defineExercise<DataFrame>({
  prepare: () =>
    createDataFrame([...older.slice(0, 2), ...latest, ...older.slice(2)]).saveAsTable("device_reports"),

  async findMistake(answer) {
    const names = (await answer.columns()).map(({ name }) => name);
    const missing = ["device_id", ...columns].find((name) => !names.includes(name));
    if (missing) return `There is no column \`${missing}\`.`;
    const rows = await answer.count();
    if (rows !== latest.length)
      return `There are ${latest.length} devices, and your answer has ${rows} rows.`;
    const id = await findDifference(answer, createDataFrame(latest), "device_id", columns);
    return id && `The row of ${id} is not its newest report. Every column must come from that one report.`;
  },

  hints: [
    "`GROUP BY` with `max` of each column would mix values from different reports.",
    "`row_number() OVER (PARTITION BY device_id ORDER BY query_timestamp DESC)` gives each device's newest report a 1.",
    "A window function cannot stand in `WHERE`. Name it in a subquery, and filter on that name outside.",
  ],
});
