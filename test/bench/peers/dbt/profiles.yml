telecom:
  target: local
  outputs:
    local:
      type: duckdb
      path: "{{ env_var('DBT_DATABASE') }}"
      threads: 2
      settings: { TimeZone: UTC }
