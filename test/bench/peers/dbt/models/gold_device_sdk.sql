select {{ var("gold_device_columns") | join(", ") }}
from (
  select
    *,
    device_ram_gb as subscriber_device_ram,
    device_storage_gb as subscriber_device_storage,
    device_trust_score as subscriber_device_trust_score
  from {{ ref('silver_device_sdk') }}
  qualify row_number() over (partition by subscriber_device_id order by query_timestamp desc) = 1
)
