select
  json ->> 'device_id' as device_id,
  (json ->> 'query_timestamp')::timestamptz as query_timestamp,
  json as report,
  filename as source_file
from read_ndjson_objects('{{ var("raw_devices") | replace("'", "''") }}/**/*.json', filename = true)
