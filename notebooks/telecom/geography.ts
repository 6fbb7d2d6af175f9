// Distances and local times, as SQL.
import { createDataFrame, type DataFrame, type Fragment, sql } from "assay";

/** Column tags for where a subscriber is and lives. Previews and reports mask them. */
export const personalPlaces = {
  subscriber_location_lat: "personal",
  subscriber_location_long: "personal",
  home_location_lat: "personal",
  home_location_long: "personal",
};

/**
 * The haversine distance between the places in the columns `<from>_lat`, `<from>_long`, `<to>_lat` and
 * `<to>_long`. It is rounded to a millimetre, because engines differ in the last digit of a sine.
 */
export function kilometres(from: string, to: string): Fragment {
  const [lat1, long1] = [sql.id(`${from}_lat`), sql.id(`${from}_long`)];
  const [lat2, long2] = [sql.id(`${to}_lat`), sql.id(`${to}_long`)];
  const haversine = sql.fragment`
    pow(sin(radians(${lat2} - ${lat1}) / 2), 2)
    + cos(radians(${lat1})) * cos(radians(${lat2})) * pow(sin(radians(${long2} - ${long1}) / 2), 2)`;
  return sql.fragment`
    CASE WHEN abs(${lat1}) <= 90 AND abs(${lat2}) <= 90 AND abs(${long1}) <= 360 AND abs(${long2}) <= 360
    THEN round(2 * 6371 * asin(sqrt(least(${haversine}, 1))), 6) END`;
}

/** More names than there are time zones. Past it, the column holds something else. */
const MOST_ZONES = 2000;

/**
 * Each `subscriber_timezone` of a frame that can be understood, as the `zone` that engines know it by and a
 * further `offset_seconds`. An engine would stop at the first name that it does not know.
 */
export async function findZones(frame: DataFrame): Promise<DataFrame> {
  const used = await sql`
    SELECT coalesce(subscriber_timezone, 'UTC') AS name FROM ${frame}
    GROUP BY 1 ORDER BY count(*) DESC, name LIMIT ${MOST_ZONES}
  `.collect<{ name: string }>();
  const zones = used.flatMap(({ name }) => {
    const zone = maybeZone(name.trim());
    return zone ? [{ zone_name: name, ...zone }] : [];
  });
  return createDataFrame(zones, { zone_name: "string", zone: "string", offset_seconds: "int" });
}

function maybeZone(name: string): { zone: string; offset_seconds: number } | undefined {
  const offset = /^(?:Z|(?:UTC|GMT)?([+-])(0?\d|1[0-4])(?::?([0-5]\d))?)$/i.exec(name);
  if (offset) {
    const [, sign, hours = 0, minutes = 0] = offset;
    const seconds = Number(hours) * 3600 + Number(minutes) * 60;
    return { zone: "UTC", offset_seconds: sign === "-" ? -seconds : seconds };
  }
  try {
    return {
      zone: new Intl.DateTimeFormat("en", { timeZone: name }).resolvedOptions().timeZone,
      offset_seconds: 0,
    };
  } catch {
    return undefined;
  }
}
