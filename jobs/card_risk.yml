variables:
  card_risk_landing:
    description: The folder that card_risk_pipeline loads, and that its trigger watches.
    default: /Volumes/banking/card_risk/landing

resources:
  jobs:
    card_risk_pipeline:
      name: Card risk
      description: Rates each file of card transactions that arrives, appends it once, and archives it.
      max_concurrent_runs: 1
      trigger:
        file_arrival:
          url: ${var.card_risk_landing}
      parameters:
        - { name: catalog, default: banking }
        - { name: schema, default: card_risk }
        - { name: landing, default: "${var.card_risk_landing}" }
        # Left empty: the schema's `archive` volume.
        - { name: archive, default: "" }
        # A CSV file. Left empty: cardholders.csv in the `reference` volume, or else the table as it stands.
        - { name: cardholders, default: "" }
        - { name: high_risk_amount, default: "10000" }
      tasks:
        - task_key: Sample_Files
          layer: raw
          notebook_task: { notebook_path: ../notebooks/card-risk/Sample_Files.nb.ts }

        - task_key: Load_Cardholders
          layer: silver
          depends_on: [{ task_key: Sample_Files }]
          notebook_task: { notebook_path: ../notebooks/card-risk/Load_Cardholders.nb.ts }

        - task_key: Rate_Transactions
          layer: risk
          depends_on: [{ task_key: Load_Cardholders }]
          notebook_task: { notebook_path: ../notebooks/card-risk/Rate_Transactions.nb.ts }

        - task_key: Update_Rewards
          layer: gold
          depends_on: [{ task_key: Rate_Transactions }]
          notebook_task: { notebook_path: ../notebooks/card-risk/Update_Rewards.nb.ts }
