// Each case is a transaction with the points that the rules give it. Unless it says otherwise it has no account,
// no known device and happens at noon UTC, which is worth nothing.

/** On the equator, this many kilometres east of longitude 0. */
const east = (km) => ({
  subscriber_location_lat: 0,
  subscriber_location_long: (km / 6371) * (180 / Math.PI),
});
const home = { home_location_lat: 0, home_location_long: 0 };
const at = (transaction_timestamp, subscriber_timezone) => ({ transaction_timestamp, subscriber_timezone });
const onDevice = (report) => ({ reports: [report] });

/** An account's second transaction on a device, so far from its first and so long after. */
const after = (km, seconds) => ({
  ...east(km),
  transaction_timestamp: new Date(Date.parse("2024-05-01T12:00:00Z") + seconds * 1000).toISOString(),
  earlier: [east(0)],
});

export const cases = {
  "only the required fields": [0, {}],
  "null in every scored field": [
    0,
    {
      account_id: null,
      amount: null,
      mfa_enabled: null,
      device_trust_score: null,
      sim_swap_recent: null,
      subscriber_timezone: null,
      profile_change_count: null,
    },
  ],
  "a recent SIM swap": [20, { sim_swap_recent: true }],
  "no SIM swap and no breach": [0, { sim_swap_recent: false, dark_web_breach: false }],
  "a breach": [18, { dark_web_breach: true }],
  "499.99 km from home": [0, { ...home, ...east(499.99) }],
  "500 km from home": [0, { ...home, ...east(500) }],
  "500.01 km from home": [15, { ...home, ...east(500.01) }],
  "a far place and no home": [0, east(9000)],
  "a step across the date line": [
    0,
    {
      home_location_lat: 0,
      home_location_long: 179.9,
      subscriber_location_lat: 0,
      subscriber_location_long: -179.9,
    },
  ],
  "100 km in a second": [0, after(100, 1)],
  "100.01 km in a second": [10, after(100.01, 1)],
  "900 km in an hour": [0, after(900, 3600)],
  "900 km in a second less": [10, after(900, 3599)],
  "200 km in no time": [10, after(200, 0)],
  "50 km in no time": [0, after(50, 0)],
  "a previous transaction with no place": [0, { ...after(900, 1), earlier: [east(0), {}] }],
  "an amount of 1000": [0, { amount: 1000 }],
  "an amount of 1000.001": [12, { amount: 1000.001 }],
  "numbers and flags written as text": [32, { amount: "1500.00", sim_swap_recent: "true" }],
  "flags and counts as pandas writes them": [
    32,
    '"sim_swap_recent":1.0,"failed_logins_24h":2.0,"mfa_enabled":1',
  ],
  "a value that fits no type": [
    20,
    { amount: "a lot", failed_logins_24h: { count: 3 }, sim_swap_recent: true },
  ],
  "no failed login or reset": [0, { failed_logins_24h: 0, password_resets_24h: 0 }],
  "one failed login": [12, { failed_logins_24h: 1 }],
  "one password reset": [7, { password_resets_24h: 1 }],
  "MFA on": [0, { mfa_enabled: true }],
  "MFA off": [10, { mfa_enabled: false }],
  "an account's first transaction": [8, { earlier: [] }],
  "its second on that device": [0, { earlier: [{}] }],
  "its first on another device": [8, { earlier: [{ device_id: "another" }] }],
  "its return to an earlier device": [0, { earlier: [{}, { device_id: "another" }] }],
  "a smaller id with a later time": [8, { earlier: [at("2024-05-01T13:00:00Z")] }],
  "22:59:59": [0, at("2024-05-01T22:59:59Z")],
  "23:00:00": [5, at("2024-05-01T23:00:00Z")],
  "05:59:59.9": [5, at("2024-05-01T05:59:59.900Z")],
  "06:00:00": [0, at("2024-05-01T06:00:00Z")],
  "a time with no offset, which is UTC": [5, at("2024-05-01T23:30:00")],
  "a time with an offset and no zone": [5, at("2024-05-01T19:30:00-04:00")],
  "10:30 UTC in New York the day before clocks go forward": [
    5,
    at("2024-03-09T10:30:00Z", "America/New_York"),
  ],
  "10:30 UTC in New York the day that they do": [0, at("2024-03-10T10:30:00Z", "America/New_York")],
  "10:30 UTC in New York the day before they go back": [0, at("2024-11-02T10:30:00Z", "America/New_York")],
  "10:30 UTC in New York the day that they go back": [5, at("2024-11-03T10:30:00Z", "America/New_York")],
  "22:59 in Kolkata": [0, at("2024-05-01T17:29:00Z", "Asia/Kolkata")],
  "23:00 in Kolkata": [5, at("2024-05-01T17:30:00Z", "Asia/Kolkata")],
  "a zone given as an offset": [5, at("2024-05-01T17:30:00Z", "+05:30")],
  "a zone that does not exist": [0, at("2024-05-01T23:30:00Z", "Mars/Olympus")],
  "an MFA anomaly of 100": [15, { mfa_anomaly_score: 100 }],
  "an MFA anomaly of 33.3, where a half rounds up": [5, { mfa_anomaly_score: 33.3 }],
  "two formulas, which are rounded only once": [
    0.01,
    { mfa_anomaly_score: 0.02, device_trust_score: 99.985 },
  ],
  "4 profile changes": [12, { profile_change_count: 4 }],
  "5 profile changes": [15, { profile_change_count: 5 }],
  "6 profile changes": [15, { profile_change_count: 6 }],
  "a trust of 100": [0, { device_trust_score: 100 }],
  "a trust of 26": [14.8, { device_trust_score: 26 }],
  "a trust of 25": [15, { device_trust_score: 25 }],
  "a trust of 0": [15, { device_trust_score: 0 }],
  "the device's own trust and MFA": [0, onDevice({ device_trust_score: 0, mfa_enabled: false })],
  "an active VPN": [6, onDevice({ subscriber_vpn_active: true, subscriber_vpn_connected: false })],
  "a connected VPN": [6, onDevice({ subscriber_vpn_connected: true })],
  "an unencrypted device": [10, onDevice({ subscriber_device_encryption: "unencrypted" })],
  "a well-kept device": [
    0,
    onDevice({
      subscriber_device_encryption: "encrypted",
      subscriber_selinux_status: "permissive",
      subscriber_device_model: "SDK Phone",
    }),
  ],
  "SELinux disabled": [10, onDevice({ subscriber_selinux_status: "disabled" })],
  "an SDK build": [12, onDevice({ subscriber_device_model: "Android SDK built for x86" })],
  "an sdk_gphone": [12, onDevice({ subscriber_device_model: "SDK_GPHONE64_arm64" })],
  "a model that only resembles it": [0, onDevice({ subscriber_device_model: "sdk-gphone" })],
  "an emulator": [12, onDevice({ subscriber_device_model: "Acme EMULATOR 2" })],
  "an older report, later in the file": [
    6,
    {
      reports: [
        { subscriber_vpn_active: true },
        { query_timestamp: "2023-01-01T00:00:00Z", subscriber_selinux_status: "disabled" },
      ],
    },
  ],
  "a tie between two rules": [24, { amount: 2000, mfa_anomaly_score: 80 }],
  "69.99 points": [
    69.99,
    {
      sim_swap_recent: true,
      dark_web_breach: true,
      amount: 2000,
      mfa_enabled: false,
      device_trust_score: 50.05,
    },
  ],
  "70 points": [
    70,
    {
      sim_swap_recent: true,
      dark_web_breach: true,
      amount: 2000,
      mfa_enabled: false,
      device_trust_score: 50,
    },
  ],
  "94.99 points": [
    94.99,
    {
      ...home,
      ...east(600),
      sim_swap_recent: true,
      dark_web_breach: true,
      amount: 2000,
      mfa_enabled: false,
      profile_change_count: 5,
      device_trust_score: 75.05,
    },
  ],
  "95 points": [
    95,
    {
      ...home,
      ...east(600),
      sim_swap_recent: true,
      dark_web_breach: true,
      amount: 2000,
      mfa_enabled: false,
      profile_change_count: 5,
      device_trust_score: 75,
    },
  ],
  "every rule at once": [
    206,
    {
      ...home,
      ...east(600),
      ...at("2024-05-01T23:00:00Z"),
      earlier: [{ ...east(0), ...at("2024-05-01T22:59:00Z"), device_id: "another" }],
      ...{
        sim_swap_recent: true,
        dark_web_breach: true,
        amount: 2000,
        failed_logins_24h: 9,
        mfa_enabled: false,
      },
      ...{ password_resets_24h: 2, mfa_anomaly_score: 100, profile_change_count: 9, device_trust_score: 0 },
      ...onDevice({
        subscriber_vpn_active: true,
        subscriber_vpn_connected: true,
        subscriber_device_encryption: "unencrypted",
        subscriber_selinux_status: "disabled",
        subscriber_device_model: "emulator",
      }),
      email: "someone@example.com",
    },
  ],
};

/** The cases as the two feeds. A case's name is its id, its device and its account. */
export function toRecords() {
  const [transactions, devices] = [[], []];
  for (const [name, [, given]] of Object.entries(cases)) {
    const base = { transaction_id: name, device_id: name, transaction_timestamp: "2024-05-01T12:00:00Z" };
    if (typeof given === "string") {
      transactions.push(JSON.stringify(base).replace(/}$/, `,${given}}`));
      continue;
    }
    const { earlier, reports = [], ...fields } = given;
    const account = earlier ? { account_id: name } : {};
    // After the case in the file, and before it by id.
    const history = (earlier ?? []).map((each, i) => ({
      ...base,
      transaction_id: `#${i} ${name}`,
      ...account,
      ...each,
    }));
    transactions.push({ ...base, ...account, ...fields }, ...history);
    devices.push(
      ...reports.map((report) => ({ device_id: name, query_timestamp: "2024-04-01T00:00:00Z", ...report })),
    );
  }
  return { transactions, devices };
}
