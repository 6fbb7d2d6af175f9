// Times contenders in turn, and prints their medians and ratios.

/**
 * `contenders` maps a name to a function that does the work once. It may return `{ seconds, peakBytes }`, as
 * `timeProcess` does, and is otherwise timed from call to return. They take turns, so that a slow minute of
 * the machine's falls on all of them.
 */
export async function measure(work, contenders, { runs = 3 } = {}) {
  const samples = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let run = 0; run < runs; run++) {
    for (const [name, contender] of Object.entries(contenders)) {
      const started = performance.now();
      const result = await contender();
      samples[name].push({ seconds: (performance.now() - started) / 1000, peakBytes: 0, ...result });
    }
  }
  console.log(`\n${work} (median of ${runs})`);
  const results = {};
  for (const [name, taken] of Object.entries(samples)) {
    const times = taken.map(({ seconds }) => seconds).sort((a, b) => a - b);
    const seconds = (times[Math.floor((runs - 1) / 2)] + times[Math.floor(runs / 2)]) / 2;
    const peakBytes = Math.max(...taken.map((sample) => sample.peakBytes));
    const range = `${formatTime(times[0])} to ${formatTime(times.at(-1))}`;
    const memory = peakBytes > 0 ? `, ${Math.round(peakBytes / 2 ** 20)} MiB` : "";
    console.log(`  ${name.padEnd(28)} ${formatTime(seconds).padStart(9)}  (${range}${memory})`);
    results[name] = { ...taken.at(-1), seconds, peakBytes };
  }
  return results;
}

/** Prints a figure beside its target. A miss is reported and is no failure, because machines differ. */
export function reportTarget(what, value, { atMost = Infinity, atLeast = -Infinity }) {
  const target = atMost === Infinity ? `at least ${atLeast}` : `at most ${atMost}`;
  const verdict = value <= atMost && value >= atLeast ? "met" : "MISSED";
  console.log(`  ${what}: ${Number(value.toPrecision(3))} (target ${target}: ${verdict})`);
}

function formatTime(seconds) {
  if (seconds >= 100) return `${Math.round(seconds)} s`;
  return seconds < 0.9995 ? `${(seconds * 1000).toPrecision(3)} ms` : `${seconds.toPrecision(3)} s`;
}
