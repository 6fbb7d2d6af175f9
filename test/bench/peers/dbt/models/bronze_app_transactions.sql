with raw as (
  select json, filename, json_extract_string(json, ['transaction_id', 'device_id', 'transaction_timestamp']) as keys
  from read_ndjson_objects('{{ var("raw_transactions") | replace("'", "''") }}/**/*.json', filename = true)
)
select
  keys[1] as transaction_id,
  keys[2] as device_id,
  keys[3]::timestamptz as transaction_timestamp,
  json as report,
  filename as source_file
from raw
