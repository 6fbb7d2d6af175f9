// Databricks notebook source
// MAGIC %md
// MAGIC # Raw: device reports
// MAGIC
// MAGIC The **raw** layer is files, exactly as a source sent them. Here the source is simulated: each device
// MAGIC sends one report on its hardware, network, security and use.
// MAGIC
// MAGIC Every value is a *draw*: arithmetic on the seed, the device's number and the draw's name. So the same
// MAGIC parameters give the same reports on any machine and any engine.
// MAGIC
// MAGIC **Reads** `device_id_reference`. **Writes** the volume `raw_device_sdk`, as NDJSON in `yyyy/mm/dd`
// MAGIC folders.

// COMMAND ----------

// MAGIC %run ./Parameters

// COMMAND ----------

// DBTITLE 1,Your own files need no generator
import { draws, elementOf } from "../shared/draws.ts";
import { isSimulated, landFeed } from "./feeds.ts";
import { city, getPeriod, getSeed, homeCity, isoTime, oddsBy, populationOf } from "./population.ts";

if (!isSimulated()) dbutils.notebook.exit("Nothing is generated: the job reads your own files.");

const seed = getSeed();
const period = getPeriod();
const { accounts, attackerPhones, emulators } = populationOf(await table("device_id_reference").count());
const draw = draws(seed, sql.id("n"));

// COMMAND ----------

// MAGIC %md
// MAGIC ## Whose device is it?
// MAGIC
// MAGIC Most belong to customers. One in a hundred is a fraudster's phone, and one in a hundred is an
// MAGIC emulator.

// COMMAND ----------

// DBTITLE 1,Owners
const handsets = [
  { maker: "Apple", model: "iPhone 13", os: "iOS", version: "17.6", ram: 4, battery: 3227 },
  { maker: "Apple", model: "iPhone 14", os: "iOS", version: "17.6", ram: 6, battery: 3279 },
  { maker: "Apple", model: "iPhone 15", os: "iOS", version: "18.1", ram: 6, battery: 3349 },
  { maker: "Samsung", model: "Galaxy S23", os: "Android", version: "14", ram: 8, battery: 3900 },
  { maker: "Samsung", model: "Galaxy A14", os: "Android", version: "13", ram: 4, battery: 5000 },
  { maker: "Google", model: "Pixel 8", os: "Android", version: "15", ram: 8, battery: 4575 },
  { maker: "Motorola", model: "Moto G Power", os: "Android", version: "12", ram: 4, battery: 5000 },
];
const handset = (fact: keyof (typeof handsets)[number]) =>
  elementOf(
    handsets.map((each) => each[fact]),
    sql.id("handset"),
  );

const numbered = sql`
  SELECT device_id, CAST(substr(device_id, 8) AS BIGINT) AS n FROM device_id_reference
`;
const owned = sql`
  SELECT *, (n - 1) % ${accounts} + 1 AS account,
    CASE WHEN n >= ${emulators.first} THEN 'emulator'
         WHEN n >= ${attackerPhones.first} THEN 'attacker'
         ELSE 'customer' END AS kind
  FROM ${numbered}
`;

// COMMAND ----------

// DBTITLE 1,What gives a fraudster's device away, and how often a customer's looks the same
const sign = oddsBy(draw, "kind");

const devices = sql`
  SELECT *, ${homeCity(seed, "account")} AS city,
    CASE kind WHEN 'emulator' THEN 5 ELSE ${draw.integer("handset", 0, handsets.length - 1)} END AS handset,
    ${sign("vpn", { customer: 0.08, attacker: 0.6, emulator: 0.7 })} AS vpn,
    ${sign("rooted", { customer: 0.02, attacker: 0.4, emulator: 0.9 })} AS rooted,
    ${sign("unencrypted", { customer: 0.03, attacker: 0.25, emulator: 0.7 })} AS unencrypted,
    ${sign("undisguised", { emulator: 0.8 })} AS undisguised
  FROM ${owned}
`;

// COMMAND ----------

// DBTITLE 1,The report
const reports = sql`
  SELECT
    device_id,
    ${isoTime(draw.integer("reported", period.start, period.start + period.days * 86400 - 1))} AS query_timestamp,

    -- Hardware
    CASE WHEN undisguised THEN ${draw.pick("image", ["Android SDK built for x86", "sdk_gphone64_arm64"])}
         ELSE ${handset("model")} END AS subscriber_device_model,
    ${handset("maker")} AS subscriber_device_manufacturer,
    ${handset("os")} AS subscriber_os_name,
    ${handset("version")} AS subscriber_os_version,
    ${handset("ram")} AS device_ram_gb,
    ${elementOf([64, 128, 256, 512], draw.integer("storage", 0, 3))} AS device_storage_gb,
    ${draw.integer("free", 3, 80)} AS storage_free_percent,
    ${handset("battery")} AS battery_capacity_mah,
    CASE kind WHEN 'emulator' THEN 100 ELSE ${draw.integer("charge", 5, 100)} END AS battery_level_percent,
    ${sign("charging", { customer: 0.2, attacker: 0.4, emulator: 1 })} AS battery_charging,
    CASE WHEN undisguised THEN 'x86_64' ELSE 'arm64' END AS cpu_architecture,
    CASE WHEN ${handset("os")} = 'iOS' THEN 6 ELSE 8 END AS cpu_cores,
    1080 + handset * 15 AS screen_width_px,
    2340 + handset * 30 AS screen_height_px,
    CASE kind WHEN 'emulator' THEN 3 ELSE ${draw.integer("sensors", 9, 18)} END AS sensor_count,
    kind <> 'emulator' AS nfc_available,

    -- Network
    ${draw.pick("network", { wifi: 5, "5g": 3, "4g": 2 })} AS network_type,
    ${draw.integer("signal", -110, -55)} AS signal_strength_dbm,
    concat('198.18.', ${draw.integer("subnet", 0, 255)}, '.', ${draw.integer("host", 1, 254)}) AS ip_address,
    ${sign("roaming", { customer: 0.03, attacker: 0.2 })} AS roaming,
    ${draw.pick("sim", { physical: 3, esim: 2 })} AS sim_type,
    CASE kind WHEN 'attacker' THEN 2 WHEN 'emulator' THEN 0 ELSE 1 END AS sim_count,
    vpn AS subscriber_vpn_active,
    vpn AND ${draw.chance("connected", 0.7)} AS subscriber_vpn_connected,
    ${sign("proxy", { customer: 0.01, attacker: 0.3, emulator: 0.6 })} AS proxy_configured,
    ${draw.chance("bluetooth", 0.7)} AS bluetooth_enabled,
    (${city("city", "lat")} + ${draw.integer("north", -1500, 1500)}) / 10000 AS subscriber_location_lat,
    (${city("city", "long")} + ${draw.integer("east", -1500, 1500)}) / 10000 AS subscriber_location_long,
    ${city("city", "zone")} AS subscriber_timezone,
    ${draw.pick("language", { "en-US": 6, "es-US": 1 })} AS subscriber_language,

    -- Security
    CASE WHEN unencrypted THEN 'unencrypted' ELSE 'encrypted' END AS subscriber_device_encryption,
    CASE WHEN ${handset("os")} = 'iOS' THEN NULL
         WHEN rooted THEN ${draw.pick("selinux", { disabled: 3, permissive: 1 })}
         ELSE 'enforcing' END AS subscriber_selinux_status,
    CASE WHEN rooted THEN 'root' ELSE 'user' END AS subscriber_system_user,
    rooted,
    rooted OR ${draw.chance("bootloader", 0.02)} AS bootloader_unlocked,
    ${sign("developer", { customer: 0.05, attacker: 0.5, emulator: 1 })} AS developer_mode,
    ${sign("debugging", { customer: 0.02, attacker: 0.3, emulator: 0.9 })} AS usb_debugging,
    ${sign("mock", { customer: 0.005, attacker: 0.3, emulator: 0.8 })} AS mock_location_enabled,
    ${sign("lock", { customer: 0.93, attacker: 0.6, emulator: 0.1 })} AS screen_lock_enabled,
    ${sign("biometric", { customer: 0.75, attacker: 0.2 })} AS biometric_enabled,
    ${sign("mfa", { customer: 0.8, attacker: 0.3, emulator: 0.1 })} AS mfa_enabled,
    ${draw.integer("patch", 0, 400)} AS security_patch_age_days,
    ${draw.integer("trust", 70, 100)} - CASE WHEN rooted THEN 40 ELSE 0 END AS device_trust_score,

    -- Use
    concat('8.', ${draw.integer("app", 0, 6)}, '.0') AS app_version,
    CASE WHEN rooted THEN 'sideloaded' ELSE 'store' END AS app_install_source,
    CASE kind WHEN 'customer' THEN ${draw.integer("apps", 30, 160)} ELSE 12 END AS installed_app_count,
    CASE kind WHEN 'customer' THEN ${draw.integer("age", 20, 1400)} ELSE 9 END AS device_age_days,
    ${draw.integer("uptime", 1, 700)} AS uptime_hours,
    ${draw.integer("screen time", 20, 480)} AS daily_screen_minutes,
    ${draw.integer("data", 5, 600)} / 10 AS monthly_data_gb,
    ${draw.integer("calls", 0, 900)} AS monthly_call_minutes,
    ${draw.integer("texts", 0, 1200)} AS monthly_sms_count
  FROM ${devices}
`;

// COMMAND ----------

// DBTITLE 1,Land the files
await landFeed("devices", reports);

// COMMAND ----------

// DBTITLE 1,The simulated devices, and what gives some away
display(sql`
  SELECT kind, count(*) AS devices, count_if(vpn) AS on_vpn, count_if(rooted) AS rooted,
    count_if(unencrypted) AS unencrypted
  FROM ${devices} GROUP BY kind ORDER BY devices DESC, kind
`);
