// The simulated world that both raw feeds describe: who has an account, where they live, and whose each device is.
import { AssayError, dbutils, type Fragment, sql } from "assay";
import { type Draws, draws, elementOf } from "../shared/draws.ts";

/** Devices are numbered from 1: every account's phone, then second devices, then the fraudsters' own. */
export interface Population {
  accounts: number;
  /** Accounts 1 to `secondDevices` also own device `accounts + account`. */
  secondDevices: number;
  attackerPhones: Range;
  emulators: Range;
}

interface Range {
  first: number;
  last: number;
}

export function populationOf(devices: number): Population {
  const perGang = Math.floor(devices / 100) || Math.min(1, Math.floor(devices / 3));
  const honest = devices - 2 * perGang;
  const secondDevices = Math.floor(honest * 0.15);
  // With fewer than three devices there is none to spare, and the fraudsters borrow the last.
  const gang = (last: number) => ({ first: last - Math.max(perGang, 1) + 1, last });
  return {
    accounts: honest - secondDevices,
    secondDevices,
    attackerPhones: gang(devices - perGang),
    emulators: gang(devices),
  };
}

/** Coordinates are in ten-thousandths of a degree, and `behindUtc` in hours of standard time. */
const cities = [
  { state: "NY", lat: 407128, long: -740060, zone: "America/New_York", behindUtc: 5 },
  { state: "MA", lat: 423601, long: -710589, zone: "America/New_York", behindUtc: 5 },
  { state: "GA", lat: 337490, long: -843880, zone: "America/New_York", behindUtc: 5 },
  { state: "FL", lat: 257617, long: -801918, zone: "America/New_York", behindUtc: 5 },
  { state: "OH", lat: 399612, long: -829988, zone: "America/New_York", behindUtc: 5 },
  { state: "IL", lat: 418781, long: -876298, zone: "America/Chicago", behindUtc: 6 },
  { state: "TX", lat: 297604, long: -953698, zone: "America/Chicago", behindUtc: 6 },
  { state: "TX", lat: 327767, long: -967970, zone: "America/Chicago", behindUtc: 6 },
  { state: "MN", lat: 449778, long: -932650, zone: "America/Chicago", behindUtc: 6 },
  { state: "CO", lat: 397392, long: -1049903, zone: "America/Denver", behindUtc: 7 },
  { state: "AZ", lat: 334484, long: -1120740, zone: "America/Phoenix", behindUtc: 7 },
  { state: "CA", lat: 340522, long: -1182437, zone: "America/Los_Angeles", behindUtc: 8 },
  { state: "CA", lat: 377749, long: -1224194, zone: "America/Los_Angeles", behindUtc: 8 },
  { state: "WA", lat: 476062, long: -1223321, zone: "America/Los_Angeles", behindUtc: 8 },
];

export const CITIES = cities.length;

/** One fact about the city whose number, from 0, is in this column. */
export function city(column: string, fact: keyof (typeof cities)[number]): Fragment {
  return elementOf(
    cities.map((each) => each[fact]),
    sql.id(column),
  );
}

/** The number of the city where the holder of the account in this column lives. */
export function homeCity(seed: number, column: string): Fragment {
  return draws(seed, sql.id(column)).integer("home city", 0, CITIES - 1);
}

/** Gives yes-or-no draws whose odds depend on the text in a column. They are 0 where none are given. */
export function oddsBy(
  draw: Draws,
  column: string,
): (name: string, odds: Record<string, number>) => Fragment {
  return (name, odds) => {
    const cases = Object.entries(odds).map(
      ([value, chance]) => sql.fragment`WHEN ${value} THEN ${Math.round(chance * 1000)}`,
    );
    return sql.fragment`(${draw.integer(name, 0, 999)} < CASE ${sql.id(column)} ${sql.join(cases, " ")} ELSE 0 END)`;
  };
}

/** Seconds since 1970 as text, such as `2024-01-31T10:00:00Z`. */
export function isoTime(seconds: Fragment): Fragment {
  return sql.fragment`date_format(timestamp_seconds(${seconds}), ${"yyyy-MM-dd'T'HH:mm:ss'Z'"})`;
}

export function getSeed(): number {
  return dbutils.widgets.getNumber("seed", { integer: true });
}

/** The `start_date` and `end_date` parameters, as a first second since 1970 and a number of days. */
export function getPeriod(): { start: number; days: number } {
  const [start, end] = [getDay("start_date"), getDay("end_date")];
  if (end < start) throw new AssayError('The parameter "end_date" is before "start_date": swap them.');
  return { start: start * 86400, days: end - start + 1 };
}

function getDay(name: string): number {
  const text = dbutils.widgets.get(name).trim();
  const time = /^(19|2\d)\d\d-\d\d-\d\d$/.test(text) ? Date.parse(text) : NaN;
  // Date.parse takes 30 February for a day in March.
  if (Number.isNaN(time) || !new Date(time).toISOString().startsWith(text)) {
    throw new AssayError(`The parameter "${name}" must be a date such as 2024-01-31, but it is "${text}".`);
  }
  return time / 86_400_000;
}
