# Bronze to risk as a dbt-duckdb project. The benchmark gives the paths and the lists of fields as vars.
name: telecom
profile: telecom
flags:
  send_anonymous_usage_stats: false
models:
  telecom:
    +materialized: table
