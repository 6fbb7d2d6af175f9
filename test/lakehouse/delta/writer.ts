// A process that runs statements on a warehouse: node writer.ts WAREHOUSE SQL…
import { openEngine } from "../../../lakehouse/engine.js";
import { Session } from "../../../lakehouse/session.js";

const [warehouse, ...statements] = process.argv.slice(2);
process.on("SIGXFSZ", () => undefined);
const session = await Session.open({ engine: await openEngine({ threads: 1 }), warehouse });
if (process.send) {
  process.send("ready");
  await new Promise((resolve) => process.once("message", resolve));
  process.disconnect();
}
try {
  for (const statement of statements) await session.query(statement);
} catch (error) {
  console.error(`${error.name}: ${error.message}`);
  process.exitCode = 1;
}
