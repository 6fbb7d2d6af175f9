"""Trains one peer on the rows that learners.bench.ts saved, and prints its time and its ROC AUC."""

import json
import os
import sys
import time

import numpy as np
from lightgbm import LGBMClassifier
from sklearn.ensemble import HistGradientBoostingClassifier, RandomForestClassifier
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import roc_auc_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import LinearSVC

folder, peer, settings = sys.argv[1], sys.argv[2], json.loads(sys.argv[3])


def load(part):
    labels = np.fromfile(f"{folder}/{part}.y", np.uint8)
    return np.fromfile(f"{folder}/{part}.x", np.float32).reshape(-1, len(labels)).T, labels


def create():
    if peer == "LightGBM":
        return LGBMClassifier(
            n_estimators=settings["trees"],
            num_leaves=settings["maxLeaves"],
            learning_rate=settings["learningRate"],
            min_child_samples=settings["minLeafRows"],
            reg_lambda=settings["l2"],
            n_jobs=os.cpu_count(),
            verbose=-1,
        )
    if settings["learner"] == "gradient_boosting":
        return HistGradientBoostingClassifier(
            max_iter=settings["trees"],
            max_leaf_nodes=settings["maxLeaves"],
            learning_rate=settings["learningRate"],
            min_samples_leaf=settings["minLeafRows"],
            l2_regularization=settings["l2"],
            early_stopping=False,
        )
    if settings["learner"] == "random_forest":
        return RandomForestClassifier(
            settings["trees"],
            max_depth=settings["maxDepth"],
            min_samples_leaf=settings["minLeafRows"],
            max_features=settings["featureShare"],
            n_jobs=-1,
            random_state=0,
        )
    if settings["learner"] == "logistic_regression":
        return make_pipeline(StandardScaler(), LogisticRegression(C=1 / settings["l2"]))
    return make_pipeline(StandardScaler(), LinearSVC(C=1 / settings["l2"]))


model, train, (x, labels) = create(), load("train"), load("test")
started = time.perf_counter()
model.fit(*train)
seconds = time.perf_counter() - started
scores = model.predict_proba(x)[:, 1] if hasattr(model, "predict_proba") else model.decision_function(x)
print(json.dumps({"seconds": seconds, "auc": roc_auc_score(labels, scores)}))
