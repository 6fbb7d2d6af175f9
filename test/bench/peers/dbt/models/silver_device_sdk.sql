select
  device_id as subscriber_device_id,
  query_timestamp,
  unnest(from_json(report, '{{ tojson(var("device_fields")) }}')),
  source_file
from {{ ref('bronze_device_sdk') }}
