import type { Engine } from "../engine.js";
import { parseAddress } from "./address.js";
import { openChannel, SparkClient } from "./client.js";
import { SparkConnection } from "./connection.js";

/** What SQL's meaning rests on, whatever the server's own defaults are. */
const settings = {
  "spark.sql.session.timeZone": "UTC",
  "spark.sql.ansi.enabled": "true",
  "spark.sql.caseSensitive": "false",
  "spark.sql.variable.substitute": "false",
  "spark.sql.parquet.outputTimestampType": "TIMESTAMP_MICROS",
  "spark.sql.timestampType": "TIMESTAMP_LTZ",
  // Its time doubles with each alias of a filtered column, so planning the read of a wide file would never end.
  "spark.sql.constraintPropagation.enabled": "false",
  // Each table that Spark writes is only a stage on the way into another, so nobody would read its checksum.
  "spark.databricks.delta.writeChecksumFile.enabled": "false",
};

export function openSpark(text: string): Engine {
  const address = parseAddress(text);
  const channel = openChannel(address);
  return {
    name: address.name,
    async connect(options) {
      const client = new SparkClient(channel, address);
      await client.open(settings);
      return new SparkConnection(client, options);
    },
    close() {
      channel.close();
      return Promise.resolve();
    },
  };
}
