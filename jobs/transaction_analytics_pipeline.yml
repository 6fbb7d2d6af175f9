resources:
  jobs:
    transaction_analytics_pipeline:
      name: Card payment analytics
      description: Summarises and charts card payments, then compares four fraud models on them.
      parameters:
        - { name: catalog, default: banking }
        - { name: schema, default: transaction_analytics }
        # Kaggle's synthetic_fraud_data.csv, or a folder of such files.
        - { name: input, default: "" }
        # The size of the sample that is generated when there is no input.
        - { name: rows, default: "20000" }
        - { name: seed, default: "42" }
        # `random` is stratified. `time` tests on the latest payments.
        - { name: split, default: random }
        # Names with spaces between them. Left empty: all four.
        - { name: models, default: "" }
        # Settings to try for each model. Left empty: 3, or 1 from a million rows up.
        - { name: trials, default: "" }
        # Left empty: 100, or 20 for the forest from a million rows up.
        - { name: trees, default: "" }
        # How many features the second round of models gets. 0 leaves that round out.
        - { name: selected_features, default: "8" }
      tasks:
        - task_key: sample
          layer: raw
          notebook_task: { notebook_path: ../notebooks/transaction_analytics/sample.nb.ts }

        - task_key: prepare
          layer: silver
          depends_on: [{ task_key: sample }]
          notebook_task: { notebook_path: ../notebooks/transaction_analytics/prepare.nb.ts }

        - task_key: summaries
          layer: gold
          depends_on: [{ task_key: prepare }]
          notebook_task: { notebook_path: ../notebooks/transaction_analytics/summaries.nb.ts }

        - task_key: map_reduce
          layer: gold
          depends_on: [{ task_key: prepare }]
          notebook_task: { notebook_path: ../notebooks/transaction_analytics/map_reduce.nb.ts }

        - task_key: charts
          layer: gold
          depends_on: [{ task_key: prepare }]
          notebook_task: { notebook_path: ../notebooks/transaction_analytics/charts.nb.ts }

        - task_key: models
          layer: risk
          depends_on: [{ task_key: prepare }]
          notebook_task: { notebook_path: ../notebooks/transaction_analytics/models.nb.ts }
