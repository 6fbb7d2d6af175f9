// The scoring rules as docs/jobs/telecom.md states them, worked out record by record with no SQL.

const clocks = new Map();

function localHour(time, timeZone) {
  if (!clocks.has(timeZone))
    clocks.set(timeZone, new Intl.DateTimeFormat("en", { timeZone, hour: "numeric", hourCycle: "h23" }));
  return Number(clocks.get(timeZone).format(time));
}

/** By the chord between two points of the unit sphere, where the job uses the haversine. */
function kilometres(...places) {
  const [a, b] = places.map((place) => {
    const [lat, long] = place.map((degrees) => (degrees * Math.PI) / 180);
    return [Math.cos(lat) * Math.cos(long), Math.cos(lat) * Math.sin(long), Math.sin(lat)];
  });
  return 2 * 6371 * Math.asin(Math.hypot(...a.map((x, i) => x - b[i])) / 2);
}

/** `risk_points` by transaction id, for records that have every field and devices that reported once. */
export function expectedPoints(transactions, devices) {
  const deviceOf = new Map(devices.map((device) => [device.device_id, device]));
  const timeOf = (record) => Date.parse(record.transaction_timestamp);
  const placeOf = (record) => [record.subscriber_location_lat, record.subscriber_location_long];
  const ordered = transactions.toSorted(
    (a, b) => timeOf(a) - timeOf(b) || (a.transaction_id < b.transaction_id ? -1 : 1),
  );
  const [previousOf, seen, points] = [new Map(), new Set(), new Map()];
  for (const t of ordered) {
    const [device, previous] = [deviceOf.get(t.device_id), previousOf.get(t.account_id)];
    const moved = previous ? kilometres(placeOf(previous), placeOf(t)) : 0;
    const hour = localHour(timeOf(t), t.subscriber_timezone);
    const whole =
      20 * t.sim_swap_recent +
      18 * t.dark_web_breach +
      15 * (kilometres([t.home_location_lat, t.home_location_long], placeOf(t)) > 500) +
      10 * (moved > 100 && moved / ((timeOf(t) - timeOf(previous)) / 3_600_000) > 900) +
      12 * (t.amount > 1000) +
      12 * (t.failed_logins_24h >= 1) +
      10 * !t.mfa_enabled +
      8 * !seen.has(`${t.account_id} ${t.device_id}`) +
      7 * (t.password_resets_24h >= 1) +
      5 * (hour >= 23 || hour < 6) +
      Math.min(15, 3 * t.profile_change_count) +
      6 * device.subscriber_vpn_active +
      6 * device.subscriber_vpn_connected +
      10 * (device.subscriber_device_encryption === "unencrypted") +
      10 * (device.subscriber_selinux_status === "disabled") +
      12 * /sdk built for|sdk_gphone|emulator/i.test(device.subscriber_device_model);
    const thousandths =
      1000 * whole +
      15 * Math.round(t.mfa_anomaly_score * 10) +
      Math.min(15_000, 200 * (100 - t.device_trust_score));
    points.set(t.transaction_id, Math.floor((thousandths + 5) / 10) / 100);
    previousOf.set(t.account_id, t);
    seen.add(`${t.account_id} ${t.device_id}`);
  }
  return points;
}
