resources:
  jobs:
    fraud_data_pipeline:
      name: Telecom fraud
      description: Scores a mobile carrier's transactions, from raw files through bronze, silver and gold.
      parameters:
        - { name: catalog, default: telecommunications }
        - { name: schema, default: fraud_data }
        # What to generate. The same values give the same rows.
        - { name: devices, default: "10000" }
        - { name: transactions, default: "100000" }
        - { name: start_date, default: "2024-01-01" }
        - { name: end_date, default: "2024-12-31" }
        - { name: seed, default: "42" }
        # Your own NDJSON files or folders. With either, nothing is generated.
        - { name: raw_devices, default: "" }
        - { name: raw_transactions, default: "" }
        # A rules file to use in place of notebooks/telecom/rules.yml.
        - { name: rules, default: "" }
        # `calibrated` ranks the transactions. `points` is the mode for real data.
        - { name: score_mode, default: calibrated }
        - { name: fraud_rate, default: "0.2663" }
        # A CSV file of your analysts' verdicts.
        - { name: reviews, default: "" }
      tasks:
        - task_key: Device_ID_Reference
          layer: raw
          notebook_task: { notebook_path: ../notebooks/telecom/Device_ID_Reference.nb.ts }

        - task_key: Raw_Device_SDK
          layer: raw
          depends_on: [{ task_key: Device_ID_Reference }]
          notebook_task: { notebook_path: ../notebooks/telecom/Raw_Device_SDK.nb.ts }

        - task_key: Raw_App_Transactions
          layer: raw
          depends_on: [{ task_key: Device_ID_Reference }]
          notebook_task: { notebook_path: ../notebooks/telecom/Raw_App_Transactions.nb.ts }

        - task_key: Bronze_Device_SDK
          layer: bronze
          depends_on: [{ task_key: Raw_Device_SDK }]
          notebook_task: { notebook_path: ../notebooks/telecom/Bronze_Device_SDK.nb.ts }

        - task_key: Bronze_Transactions
          layer: bronze
          depends_on: [{ task_key: Raw_App_Transactions }]
          notebook_task: { notebook_path: ../notebooks/telecom/Bronze_Transactions.nb.ts }

        - task_key: Silver_Device_SDK
          layer: silver
          depends_on: [{ task_key: Bronze_Device_SDK }]
          notebook_task: { notebook_path: ../notebooks/telecom/Silver_Device_SDK.nb.ts }

        - task_key: Silver_Transactions
          layer: silver
          depends_on: [{ task_key: Bronze_Transactions }]
          notebook_task: { notebook_path: ../notebooks/telecom/Silver_Transactions.nb.ts }

        - task_key: Gold_Device_SDK
          layer: gold
          depends_on: [{ task_key: Silver_Device_SDK }]
          notebook_task: { notebook_path: ../notebooks/telecom/Gold_Device_SDK.nb.ts }

        - task_key: Gold_Transactions
          layer: gold
          depends_on: [{ task_key: Silver_Transactions }]
          notebook_task: { notebook_path: ../notebooks/telecom/Gold_Transactions.nb.ts }

        - task_key: Validate_Compatibility
          layer: silver
          depends_on: [{ task_key: Silver_Device_SDK }, { task_key: Silver_Transactions }]
          notebook_task: { notebook_path: ../notebooks/telecom/Validate_Compatibility.nb.ts }

        - task_key: Risk_Engine
          layer: risk
          depends_on: [{ task_key: Gold_Device_SDK }, { task_key: Gold_Transactions }]
          notebook_task: { notebook_path: ../notebooks/telecom/Risk_Engine.nb.ts }

        - task_key: analyst_simulation
          layer: risk
          depends_on: [{ task_key: Risk_Engine }]
          notebook_task: { notebook_path: ../notebooks/telecom/analyst_simulation.nb.ts }
