// Local time. Converting a timestamp is among the dearest things that DuckDB does to a row, so each zone's
// offset is looked up once a day, and row by row only on the days when its clocks change.
import { createDataFrame, type DataFrame, type Fragment, sql } from "assay";

/** More names than there are time zones. Past it, the column holds something else. */
const MOST_ZONES = 2000;

const zoneName = sql.fragment`coalesce(subscriber_timezone, 'UTC')`;
const utcDay = sql.fragment`to_date(transaction_timestamp)`;

/** What joins a transaction to its row of `findClocks`. */
export const sameZoneAndDay = sql.fragment`zone_name = ${zoneName} AND utc_day = ${utcDay}`;

/** After that join, what the subscriber's clock showed. Null where the zone is not understood. */
export const localTime = sql.fragment`
  CASE WHEN day_offset IS NULL THEN from_utc_timestamp(transaction_timestamp, zone)
       ELSE timestamp_seconds(unix_seconds(transaction_timestamp) + day_offset) END`;

/** A row for each zone and day of these transactions. `day_offset`, in seconds, is null if it changes that day. */
export async function findClocks(transactions: DataFrame): Promise<DataFrame> {
  const days = await sql`
    SELECT DISTINCT ${zoneName} AS zone_name, ${utcDay} AS utc_day FROM ${transactions}
  `.cache();
  const midnight = sql.fragment`unix_seconds(CAST(utc_day AS TIMESTAMP))`;
  return sql`
    SELECT zone_name, utc_day, zone, CASE WHEN at_start = at_end THEN at_start + fixed_offset END AS day_offset
    FROM (
      SELECT *, ${offsetAt(midnight)} AS at_start, ${offsetAt(sql.fragment`(${midnight} + 86399)`)} AS at_end
      FROM ${days} AS days JOIN ${await findZones(days)} AS zones USING (zone_name)
    )
  `;
}

function offsetAt(second: Fragment): Fragment {
  return sql.fragment`unix_seconds(from_utc_timestamp(timestamp_seconds(${second}), zone)) - ${second}`;
}

/** The names that can be understood, since an engine would stop at the first that it does not know. */
async function findZones(days: DataFrame): Promise<DataFrame> {
  const used = await sql`
    SELECT zone_name FROM ${days} GROUP BY zone_name ORDER BY count(*) DESC, zone_name LIMIT ${MOST_ZONES}
  `.collect<{ zone_name: string }>();
  const zones = used.flatMap(({ zone_name }) => {
    const zone = maybeZone(zone_name.trim());
    return zone ? [{ zone_name, ...zone }] : [];
  });
  return createDataFrame(zones, { zone_name: "string", zone: "string", fixed_offset: "int" });
}

function maybeZone(name: string): { zone: string; fixed_offset: number } | undefined {
  const offset = /^(?:Z|(?:UTC|GMT)?([+-])(0?\d|1[0-4])(?::?([0-5]\d))?)$/i.exec(name);
  if (offset) {
    const [, sign, hours = 0, minutes = 0] = offset;
    const seconds = Number(hours) * 3600 + Number(minutes) * 60;
    return { zone: "UTC", fixed_offset: sign === "-" ? -seconds : seconds };
  }
  try {
    return {
      zone: new Intl.DateTimeFormat("en", { timeZone: name }).resolvedOptions().timeZone,
      fixed_offset: 0,
    };
  } catch {
    return undefined;
  }
}
