bundle:
  name: assay

include:
  - jobs/*.yml

targets:
  dev:
    default: true
  # The same jobs, with tables, runs and deployments of their own.
  prod:
    warehouse: .assay/prod
