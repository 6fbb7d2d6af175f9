import { join } from "node:path";
import { makeFolder } from "../../support/folders.ts";
import { toRecords } from "./cases.ts";
import { runOnce, toNdjson } from "./job.ts";

export const { transactions, devices } = toRecords();

const noon = "2024-05-01T12:00:00Z";
const brokenLines = [
  '{"transaction_id": "cut short", "device_id":',
  { device_id: "d", transaction_timestamp: noon },
  { transaction_id: "no time", device_id: "d", transaction_timestamp: "yesterday" },
  { transaction_id: "MFA on", device_id: "d", transaction_timestamp: noon, sim_swap_recent: true },
];

/** Payments of 1, 2, 4, … so that a sum shows which of them were counted. */
const burst = ["01T11:00:00", "02T10:59:59", "02T11:00:00", "02T11:59:59", "02T11:59:59"].map((time, i) => ({
  transaction_id: `burst ${i}`,
  device_id: "burst",
  account_id: "burst",
  transaction_timestamp: `2024-05-${time}Z`,
  amount: 2 ** i,
}));

export const loaded = transactions.length + burst.length;

const files = makeFolder({
  'the "app"/1 cases.ndjson': toNdjson(transactions),
  'the "app"/2 more.ndjson': toNdjson([burst[0], ...brokenLines, ...burst.slice(1)]),
  "devices.ndjson": toNdjson([...devices, "not JSON"]),
});

export const ownFiles = {
  raw_transactions: join(files, 'the "app"'),
  raw_devices: join(files, "devices.ndjson"),
  score_mode: "points",
};

export const scoreOwnFiles = runOnce(ownFiles);
