{% set rules = var("rules") %}
{% set causes = var("mitigations") %}
with points as (
  select
    transaction_id,
    subscriber_device_id,
    transaction_timestamp,
    {% for rule in rules %}
    ({{ rule.sql }})::double as points_{{ rule.id }},
    {% endfor %}
    round(({% for rule in rules %}points_{{ rule.id }} + {% endfor %}0)::decimal(18, 6), 2) as risk_points
  from {{ ref('gold_app_transactions') }}
  left join {{ ref('gold_device_sdk') }} using (subscriber_device_id)
),
ranked as (
  select
    *,
    (rank() over (order by risk_points) - 1) / count(*) over () as share,
    row_number() over (order by risk_points desc, transaction_id) <= floor(count(*) over () * 0.2663) as is_top,
    [{% for rule in rules %}points_{{ rule.id }}, {% endfor %}] as by_rule,
    [{% for cause in causes %}
      {% for rule in rules if rule.cause == cause %}points_{{ rule.id }} + {% endfor %}0,
    {% endfor %}] as by_cause
  from points
)
select
  * exclude (share, is_top, by_rule, by_cause),
  case
    when share < 0.8 then share / 0.8 * 70
    when share < 0.9 then 70 + (share - 0.8) * 250
    else 95 + (share - 0.9) * 50
  end as fraud_score,
  is_top::int as fraud_label_engine,
  if(
    risk_points > 0,
    [{% for rule in rules %}$${{ rule.reason }}$$, {% endfor %}][list_position(by_rule, list_max(by_rule))],
    null
  ) as risk_reason_engine,
  case
    when share >= 0.9 then 'blocked'
    when share < 0.8 then 'safe'
    when hash(transaction_id) % 20 < 12 then 'reviewed'
    when hash(transaction_id) % 20 < 15 then 'escalated'
    else 'pending'
  end as case_status,
  if(case_status in ('reviewed', 'escalated'), 'analyst_' || (hash(transaction_id, 1) % 12 + 1), null)
    as analyst_assigned,
  if(case_status in ('safe', 'pending'), null, {{ causes | list }}[list_position(by_cause, list_max(by_cause))])
    as root_cause,
  if(case_status = 'escalated', null, map {{ causes }}[root_cause]) as mitigation_action,
  if(analyst_assigned is null, null, transaction_timestamp + to_seconds(600 + hash(transaction_id, 2) % 172200))
    as review_timestamp
from ranked
