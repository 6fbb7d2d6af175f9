resources:
  jobs:
    explain_decision:
      name: Explain a decision
      description: Says why fraud_data_pipeline decided one transaction as it did, back to the raw file.
      parameters:
        - { name: catalog, default: telecommunications }
        - { name: schema, default: fraud_data }
        # Left empty: the transaction with the most points.
        - { name: transaction_id, default: "" }
      tasks:
        - task_key: explain_decision
          layer: risk
          notebook_task: { notebook_path: ../notebooks/telecom/explain_decision.nb.ts }
