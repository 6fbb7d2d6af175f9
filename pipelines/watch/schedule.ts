// Quartz's cron expressions: https://www.quartz-scheduler.org/documentation/quartz-2.3.0/tutorials/crontrigger.html
import { Cron } from "croner";
import { AssayError, messageOf } from "../../lakehouse/error.js";

/** Gives the first time after a given one at which a schedule fires, or nothing if it never does again. */
export type NextTime = (after: Date) => Date | undefined;

export function parseSchedule(expression: string, zone: string): NextTime {
  const refuse = (reason: string) =>
    new AssayError(`The schedule "${expression}" cannot be read: ${reason}.`);
  const fields = expression.trim().split(/\s+/);
  if (fields.length !== 6 && fields.length !== 7) {
    throw refuse(
      'a Quartz expression has six or seven fields and starts with the seconds, as in "0 30 6 * * ?"',
    );
  }
  if ([fields[3], fields[5]].every((field) => field !== "?" && field !== "*")) {
    throw refuse('it names both a day of the month and a day of the week, and one of them must be "?"');
  }
  try {
    new Intl.DateTimeFormat("en", { timeZone: zone });
  } catch {
    throw refuse(`"${zone}" is not a time zone, such as Europe/Paris`);
  }
  try {
    const cron = new Cron(fields.join(" ").replaceAll("?", "*"), {
      timezone: zone,
      alternativeWeekdays: true,
      sloppyRanges: true,
    });
    return (after) => cron.nextRun(after) ?? undefined;
  } catch (error) {
    throw refuse(messageOf(error).replace(/^CronPattern: |\.$/g, ""));
  }
}
