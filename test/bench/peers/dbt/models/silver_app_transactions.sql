with typed as (
  select
    transaction_id,
    device_id as subscriber_device_id,
    transaction_timestamp,
    unnest(from_json(report, '{{ tojson(var("transaction_fields")) }}'))
  from {{ ref('bronze_app_transactions') }}
),
history as (
  select
    *,
    row_number() over account - 1 as prior_transactions,
    row_number() over device = 1 as is_first_on_device,
    (epoch(transaction_timestamp - first_value(transaction_timestamp) over device) // 86400)::int as days_on_device,
    epoch(transaction_timestamp) - epoch(lag(transaction_timestamp) over account) as seconds_since_previous,
    lag(subscriber_location_lat) over account as previous_lat,
    lag(subscriber_location_long) over account as previous_long,
    subscriber_device_id <> lag(subscriber_device_id) over account as device_changed,
    subscriber_state <> lag(subscriber_state) over account as state_changed,
    avg(amount) over (account rows between unbounded preceding and 1 preceding) as prior_mean_amount,
    count(*) over last_hour as transactions_1h,
    count(*) over last_day as transactions_24h,
    sum(amount) over last_hour as amount_1h,
    sum(amount) over last_day as amount_24h
  from typed
  window
    account as (partition by account_id order by transaction_timestamp, transaction_id),
    device as (partition by account_id, subscriber_device_id order by transaction_timestamp, transaction_id),
    last_hour as (partition by account_id order by epoch(transaction_timestamp) range 3599 preceding),
    last_day as (partition by account_id order by epoch(transaction_timestamp) range 86399 preceding)
),
located as (
  select
    * exclude (previous_lat, previous_long),
    {{ kilometres('home_location', 'subscriber_location') }} as distance_from_home_km,
    {{ kilometres('previous', 'subscriber_location') }} as distance_from_previous_km,
    timezone(coalesce(subscriber_timezone, 'UTC'), transaction_timestamp) as local_time
  from history
)
select
  * exclude (local_time),
  amount / nullif(prior_mean_amount, 0) as amount_to_mean_ratio,
  distance_from_previous_km * 3600 / nullif(seconds_since_previous, 0) as speed_kmh,
  hour(local_time) as local_hour,
  dayofweek(local_time) + 1 as local_day_of_week,
  amount > 0 and amount % 100 = 0 as is_round_amount,
  account_age_days < 30 as is_new_account,
  transaction_type in ('sim_change', 'address_change', 'plan_change') as is_account_change,
  sim_swap_recent is true as sim_swap_flag,
  dark_web_breach is true as dark_web_breach_flag,
  (distance_from_home_km > 500) is true as geo_anomaly_flag,
  (distance_from_previous_km > 100 and (seconds_since_previous = 0 or speed_kmh > 900)) is true
    as high_geo_velocity_flag,
  (amount > 1000) is true as high_value_transaction_flag,
  (failed_logins_24h >= 1) is true as login_failure_flag,
  mfa_enabled is false as no_mfa_flag,
  is_first_on_device as new_device_flag,
  (password_resets_24h >= 1) is true as password_reset_flag,
  local_hour >= 23 or local_hour < 6 as after_hours_flag
from located
