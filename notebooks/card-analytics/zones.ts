import lookUpZone from "@photostructure/tz-lookup";
import { AssayError } from "assay";
import { states } from "./states.ts";

export interface Place {
  lat: number | null;
  long: number | null;
  state: string | null;
}

/** The IANA zone at a point, or else that of the state. */
export function findZone({ lat, long, state }: Place): string | null {
  if (lat !== null && long !== null && Math.abs(lat) <= 90 && Math.abs(long) <= 180) {
    const zone = lookUpZone(lat, long);
    // No cardholder lives at sea: 0, 0 and its like stand for an unknown place.
    if (!zone.startsWith("Etc/")) return zone;
  }
  const wanted = state?.toUpperCase();
  const home = states.find(({ code, name }) => code === wanted || name.toUpperCase() === wanted);
  return home ? lookUpZone(home.lat, home.long) : null;
}

/** A zone's name as the engines spell it. */
export function checkZone(name: string): string {
  try {
    return new Intl.DateTimeFormat("en", { timeZone: name }).resolvedOptions().timeZone;
  } catch {
    throw new AssayError(
      `source_timezone must be local or a zone such as UTC or America/New_York, but it is "${name}".`,
    );
  }
}
