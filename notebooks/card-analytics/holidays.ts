import { AssayError } from "assay";
import Holidays from "date-holidays";

export interface Holiday {
  holiday_date: string;
  holiday_name: string;
}

const DAY_MS = 86_400_000;

/** A country's national public holidays, actual and observed, with one row for each day. */
export function findHolidays(country: string, years: number[]): Holiday[] {
  const code = country.trim().toUpperCase();
  if (!Object.hasOwn(new Holidays().getCountries(), code))
    throw new AssayError(
      `holiday_country must be a country code such as US, GB or DE, but it is "${country}".`,
    );
  const calendar = new Holidays(code, { languages: "en" });

  // A holiday may run over the end of a year, or be observed on the other side of it.
  const nearby = new Set(years.flatMap((year) => [year - 1, year, year + 1]));
  const all = [...nearby].flatMap((year) => calendar.getHolidays(year));
  const official = all.filter(({ type }) => type === "public");
  // The library files the observed day of some public holidays, such as Veterans Day, under "bank".
  const observed = all.filter(
    ({ substitute, name }) => substitute && official.some((each) => name.startsWith(each.name)),
  );

  const names = new Map<string, Set<string>>();
  for (const { date, start, end, name } of [...official, ...observed]) {
    const days = Math.max(1, Math.round((end.getTime() - start.getTime()) / DAY_MS));
    for (let i = 0; i < days; i++) {
      const day = new Date(Date.parse(date.slice(0, 10)) + i * DAY_MS).toISOString().slice(0, 10);
      const label = name.replace("(substitute day)", "(observed)").replaceAll("’", "'");
      names.set(day, (names.get(day) ?? new Set<string>()).add(label));
    }
  }
  return [...names].map(([day, labels]) => ({ holiday_date: day, holiday_name: [...labels].join("; ") }));
}
