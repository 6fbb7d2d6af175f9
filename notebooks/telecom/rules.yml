# The risk engine's rules. A transaction's risk_points is the sum of what these give it, and nothing else.
#
#   id          lower-case letters, digits and _; the rule's points are stored as the column points_<id>
#   reason      what an analyst or a customer is told
#   when        a SQL condition, with the `points` that it earns, or
#   formula     a SQL number, with an optional `max_points`
#   root_cause  optional: what the rule is evidence of. A case gets the cause that has the most points
#
# The SQL may use any column of gold_app_transactions and gold_device_sdk. Null earns no points.
# Try a change first:  bundle run rule_backtest --params rules=candidate.yml
version: 1
rules:
  - id: sim_swap
    reason: The SIM was swapped recently
    when: sim_swap_recent
    points: 20
    root_cause: Account Takeover

  - id: dark_web_breach
    reason: The account's credentials were found in a breach
    when: dark_web_breach
    points: 18
    root_cause: Identity Theft

  - id: geo_anomaly
    reason: Made more than 500 km from home
    when: distance_from_home_km > 500
    points: 15
    root_cause: Payment Fraud

  - id: high_geo_velocity
    reason: Too far from the previous transaction to have travelled
    when: distance_from_previous_km > 100 AND (seconds_since_previous = 0 OR speed_kmh > 900)
    points: 10
    root_cause: Payment Fraud

  - id: high_value_transaction
    reason: The amount is over 1,000
    when: amount > 1000
    points: 12
    root_cause: First-Party Fraud

  - id: login_failure
    reason: A login failed in the last day
    when: failed_logins_24h >= 1
    points: 12
    root_cause: Identity Theft

  - id: no_mfa
    reason: Multi-factor authentication is off
    when: NOT mfa_enabled
    points: 10

  - id: new_device
    reason: The account's first transaction on this device
    when: is_first_on_device
    points: 8

  - id: password_reset
    reason: The password was reset in the last day
    when: password_resets_24h >= 1
    points: 7
    root_cause: Account Takeover

  - id: after_hours
    reason: Made between 23:00 and 06:00 local time
    when: local_hour >= 23 OR local_hour < 6
    points: 5

  - id: mfa_anomaly
    reason: The multi-factor challenge looked unusual
    formula: mfa_anomaly_score * 0.15
    root_cause: Account Takeover

  - id: profile_changes
    reason: The profile was changed recently
    formula: profile_change_count * 3.0
    max_points: 15
    root_cause: Synthetic Identity

  - id: low_device_trust
    reason: The device is not fully trusted
    formula: (100 - device_trust_score) * 0.2
    max_points: 15

  - id: vpn_active
    reason: A VPN is active on the device
    when: subscriber_vpn_active
    points: 6

  - id: vpn_connected
    reason: The device is connected through a VPN
    when: subscriber_vpn_connected
    points: 6

  - id: unencrypted_device
    reason: The device is not encrypted
    when: subscriber_device_encryption = 'unencrypted'
    points: 10
    root_cause: Synthetic Identity

  - id: selinux_disabled
    reason: SELinux is disabled on the device
    when: subscriber_selinux_status = 'disabled'
    points: 10
    root_cause: Synthetic Identity

  - id: emulator
    reason: The device is an emulator
    when: >-
      contains(lower(subscriber_device_model), 'sdk built for')
      OR contains(lower(subscriber_device_model), 'sdk_gphone')
      OR contains(lower(subscriber_device_model), 'emulator')
    points: 12
    root_cause: Synthetic Identity
