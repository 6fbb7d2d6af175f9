import { dirname } from "node:path";
import { AssayError } from "../../lakehouse/error.js";
import { parseSchedule } from "../watch/schedule.js";
import type { Trigger } from "./model.js";
import type { Problems } from "./problems.js";
import type { JobSettings } from "./schema.js";
import { keyPlaceOf, nearest, type Tree } from "./tree.js";

export function buildTriggers({ schedule, trigger }: JobSettings, job: Tree, problems: Problems): Trigger[] {
  const triggers: Trigger[] = [];
  if (schedule) {
    const { quartz_cron_expression: cron = "", timezone_id: zone = "UTC", pause_status } = schedule;
    const { place } = nearest(job, "schedule", "quartz_cron_expression");
    triggers.push({ kind: "schedule", cron, zone, place, paused: pause_status === "PAUSED" });
  }
  const paused = trigger?.pause_status === "PAUSED";
  if (trigger?.periodic) {
    triggers.push({
      kind: "periodic",
      ...trigger.periodic,
      place: keyPlaceOf(nearest(job, "trigger", "periodic")),
      paused,
    });
  }
  if (trigger?.file_arrival) {
    const {
      url,
      wait_after_last_change_seconds: quietSeconds = 0,
      min_time_between_triggers_seconds: gapSeconds = 0,
    } = trigger.file_arrival;
    const { place } = nearest(job, "trigger", "file_arrival", "url");
    triggers.push({
      kind: "file_arrival",
      folder: { value: url, base: dirname(place.file) },
      quietSeconds,
      gapSeconds,
      place,
      paused,
    });
  }
  for (const each of triggers) {
    const fault = maybeTriggerFault(each);
    if (fault) problems.warn(each.place, fault);
  }
  return triggers;
}

/** Why `bundle watch` could not follow a trigger. That is a warning until the bundle is deployed. */
export function maybeTriggerFault(trigger: Trigger): string | undefined {
  if (trigger.kind === "file_arrival" && /^(?!file:)[a-z][a-z\d+]+:\/\//i.test(trigger.folder.value)) {
    return `A file trigger watches a folder or a volume, and cannot watch ${trigger.folder.value}.`;
  }
  try {
    if (trigger.kind === "schedule") parseSchedule(trigger.cron, trigger.zone);
    return undefined;
  } catch (error) {
    if (error instanceof AssayError) return error.message;
    throw error;
  }
}
