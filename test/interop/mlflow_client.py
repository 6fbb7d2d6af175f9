"""Prints an experiment's runs as MLflow's own client sees them, with each run's card.json if it has one."""

import json
import sys

import mlflow

client = mlflow.MlflowClient()
runs = []
for run in client.search_runs([client.get_experiment_by_name(sys.argv[1]).experiment_id]):
    files = [file.path for file in client.list_artifacts(run.info.run_id)]
    card = mlflow.artifacts.load_dict(f"{run.info.artifact_uri}/card.json") if files else None
    runs.append({"name": run.info.run_name, "status": run.info.status, "files": files, "card": card, **run.data.to_dictionary()})
json.dump(runs, sys.stdout)
