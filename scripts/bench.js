// npm run bench -- [NAME…] [--runs N] [--sizes N,N]: runs test/bench/NAME.bench.ts, or all of them.
import { readdirSync } from "node:fs";
import { availableParallelism, cpus, totalmem } from "node:os";
import { parseArgs } from "node:util";
import { register } from "tsx/esm/api";

const folder = new URL("../test/bench/", import.meta.url);
const all = readdirSync(folder).flatMap((file) => /^(.+)\.bench\.ts$/.exec(file)?.[1] ?? []);

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: "string" }, sizes: { type: "string" } },
});
const runs = values.runs === undefined ? undefined : Number(values.runs);
const sizes = values.sizes?.split(",").map(Number);
const areCounts = [runs ?? 1, ...(sizes ?? [])].every((count) => Number.isInteger(count) && count > 0);
if (!areCounts || positionals.some((name) => !all.includes(name))) {
  console.error(`Usage: npm run bench -- [NAME…] [--runs N] [--sizes N,N]\nThe names are ${all.join(", ")}.`);
  process.exit(2);
}

const machine = `${availableParallelism()} cores of ${cpus()[0]?.model ?? "an unknown processor"}`;
console.log(
  `${machine}, ${Math.round(totalmem() / 2 ** 30)} GiB, ${process.platform}, Node ${process.version}`,
);

register();
for (const name of positionals.length > 0 ? positionals : all) {
  console.log(`\n## ${name}`);
  try {
    /** @type {unknown} */
    const loaded = await import(new URL(`${name}.bench.ts`, folder).href);
    await /** @type {{ default: (options: object) => Promise<void> }} */ (loaded).default({ runs, sizes });
  } catch (error) {
    console.error(error);
    process.exitCode = 1;
  }
}
