resources:
  jobs:
    paysim_pipeline:
      name: Mobile-money fraud
      description: Takes PaySim transfers through live tables to a registered model, and scores them with it.
      parameters:
        - { name: catalog, default: banking }
        - { name: schema, default: paysim }
        # A PaySim CSV file, or a folder of transactions, customers, countries and fraud reports.
        - { name: input, default: "" }
        # The size of the sample that is generated when there is no input.
        - { name: rows, default: "50000" }
        - { name: seed, default: "42" }
        # `random` is stratified. `time` tests on the latest transfers.
        - { name: split, default: random }
        # Settings to try for each model.
        - { name: trials, default: "3" }
      tasks:
        - task_key: sample
          layer: raw
          notebook_task: { notebook_path: ../notebooks/paysim/sample.nb.ts }

        - task_key: bronze
          layer: bronze
          depends_on: [{ task_key: sample }]
          notebook_task: { notebook_path: ../notebooks/paysim/bronze.nb.ts }

        - task_key: silver
          layer: silver
          depends_on: [{ task_key: bronze }]
          notebook_task: { notebook_path: ../notebooks/paysim/silver.nb.ts }

        - task_key: gold
          layer: gold
          depends_on: [{ task_key: silver }]
          notebook_task: { notebook_path: ../notebooks/paysim/gold.nb.ts }

        - task_key: train
          layer: risk
          depends_on: [{ task_key: gold }]
          notebook_task: { notebook_path: ../notebooks/paysim/train.nb.ts }

        - task_key: score
          layer: risk
          depends_on: [{ task_key: train }]
          notebook_task: { notebook_path: ../notebooks/paysim/score.nb.ts }
