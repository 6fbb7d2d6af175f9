bundle:
  name: minimal

variables:
  catalog: { default: main }
  schema: { default: shop }

resources:
  jobs:
    orders:
      description: Loads a file of orders, cleans it, and adds up the sales of each day.
      parameters:
        - { name: catalog, default: "${var.catalog}" }
        - { name: schema, default: "${var.schema}" }
        # A file, a folder or a glob. The sample is simulated.
        - { name: input, default: data/orders.csv }
      tasks:
        - task_key: bronze
          notebook_task: { notebook_path: notebooks/bronze.nb.ts }
        - task_key: silver
          depends_on: [{ task_key: bronze }]
          notebook_task: { notebook_path: notebooks/silver.nb.ts }
        - task_key: gold
          depends_on: [{ task_key: silver }]
          notebook_task: { notebook_path: notebooks/gold.nb.ts }

targets:
  dev:
    default: true
  prod:
    variables: { schema: shop_prod }
