resources:
  jobs:
    rule_backtest:
      name: Backtest rules
      description: Replays the history of fraud_data_pipeline through candidate rules, and changes no live table.
      parameters:
        - { name: catalog, default: telecommunications }
        - { name: schema, default: fraud_data }
        # The candidate. Left empty: the file that the engine last read, as it is now.
        - { name: rules, default: "" }
        # `live` is the mode of the engine's last run. Or `calibrated`, or `points`.
        - { name: score_mode, default: live }
      tasks:
        - task_key: rule_backtest
          layer: risk
          notebook_task: { notebook_path: ../notebooks/telecom/rule_backtest.nb.ts }
