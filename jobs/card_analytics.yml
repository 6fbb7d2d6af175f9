resources:
  jobs:
    card_analytics_pipeline:
      name: Card analytics
      description: Adds local time and holidays to card transactions, screens their parties, and reports fraud rates.
      parameters:
        - { name: catalog, default: banking }
        - { name: schema, default: card_analytics }
        # A Sparkov file or a folder of them. Left empty: a simulated sample of `sample_rows` rows.
        - { name: input, default: "" }
        - { name: sample_rows, default: "50000" }
        # A list file, a folder of them, or URLs with spaces between.
        - { name: sanctions, default: "" }
        # `local` is the cardholder's wall clock. Or a zone such as UTC or America/New_York.
        - { name: source_timezone, default: local }
        - { name: holiday_country, default: US }
        # auto, dmy or mdy.
        - { name: date_order, default: auto }
        # The fewest transactions that a segment needs to be ranked on the dashboard.
        - { name: min_volume, default: "20" }
      tasks:
        - task_key: Sample_Files
          layer: raw
          notebook_task: { notebook_path: ../notebooks/card-analytics/Sample_Files.nb.ts }

        - task_key: Ingest
          layer: bronze
          depends_on: [{ task_key: Sample_Files }]
          notebook_task: { notebook_path: ../notebooks/card-analytics/Ingest.nb.ts }

        - task_key: Enrich
          layer: silver
          depends_on: [{ task_key: Ingest }]
          notebook_task: { notebook_path: ../notebooks/card-analytics/Enrich.nb.ts }

        - task_key: Extract_Entities
          layer: silver
          depends_on: [{ task_key: Ingest }]
          notebook_task: { notebook_path: ../notebooks/card-analytics/Extract_Entities.nb.ts }

        - task_key: Screen_Entities
          layer: risk
          depends_on: [{ task_key: Extract_Entities }]
          notebook_task: { notebook_path: ../notebooks/card-analytics/Screen_Entities.nb.ts }

        - task_key: Join_Back
          layer: gold
          depends_on: [{ task_key: Enrich }, { task_key: Screen_Entities }]
          notebook_task: { notebook_path: ../notebooks/card-analytics/Join_Back.nb.ts }

        - task_key: KPIs
          layer: gold
          depends_on: [{ task_key: Join_Back }]
          notebook_task: { notebook_path: ../notebooks/card-analytics/KPIs.nb.ts }

        - task_key: Dashboard
          layer: gold
          depends_on: [{ task_key: KPIs }]
          notebook_task: { notebook_path: ../notebooks/card-analytics/Dashboard.nb.ts }
