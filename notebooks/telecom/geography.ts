import { type Fragment, sql } from "assay";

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
    THEN floor(2 * 6371 * asin(sqrt(least(${haversine}, 1))) * 1e6 + 0.5) / 1e6 END`;
}
