"""Answers one question of scikit-learn.test.ts: JSON in on stdin, JSON out on stdout."""

import json
import sys

import numpy as np
import pandas as pd
from sklearn import metrics
from sklearn.compose import make_column_transformer
from sklearn.ensemble import HistGradientBoostingClassifier, RandomForestClassifier
from sklearn.impute import SimpleImputer
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import OneHotEncoder, StandardScaler, TargetEncoder
from sklearn.svm import LinearSVC


def measure(labels, scores, threshold):
    predicted = (np.array(scores) >= threshold).astype(int)
    tn, fp, fn, tp = metrics.confusion_matrix(labels, predicted, labels=[0, 1]).ravel().tolist()
    found = {
        "true_positives": tp,
        "false_positives": fp,
        "true_negatives": tn,
        "false_negatives": fn,
        "accuracy": metrics.accuracy_score(labels, predicted),
        "roc_auc": metrics.roc_auc_score(labels, scores),
        "pr_auc": metrics.average_precision_score(labels, scores),
        "log_loss": metrics.log_loss(labels, np.array(scores, dtype=float)),
    }
    for prefix, average in {"": "binary", "weighted_": "weighted"}.items():
        figures = metrics.precision_recall_fscore_support(labels, predicted, average=average, zero_division=0)
        found.update(zip([prefix + "precision", prefix + "recall", prefix + "f1"], figures))
    return found


def to_frame(columns):
    return pd.DataFrame(
        {
            column["name"]: pd.Categorical.from_codes(column["values"], column["levels"])
            if column["kind"] == "category"
            else np.array(column["values"], dtype=float)
            for column in columns
        }
    )


def create(settings, frame):
    """The counterpart of a learner, with the same settings."""
    learner = settings["learner"]
    weights = "balanced" if settings["classWeight"] == "balanced" else None
    categories = list(frame.select_dtypes("category"))
    if learner == "gradient_boosting":
        return HistGradientBoostingClassifier(
            max_iter=settings["trees"],
            max_leaf_nodes=settings["maxLeaves"],
            learning_rate=settings["learningRate"],
            min_samples_leaf=settings["minLeafRows"],
            l2_regularization=settings["l2"],
            class_weight=weights,
            early_stopping=False,
        )
    if learner == "random_forest":
        # Its trees take no categories. Ordered by their rate of positives, they split as ours do.
        encode = make_column_transformer((TargetEncoder(), categories), remainder="passthrough")
        forest = RandomForestClassifier(
            settings["trees"],
            max_depth=settings["maxDepth"],
            min_samples_leaf=settings["minLeafRows"],
            class_weight=weights,
            random_state=0,
        )
        return make_pipeline(encode, forest)
    numbers = make_pipeline(SimpleImputer(strategy="median", add_indicator=True), StandardScaler())
    encode = make_column_transformer((OneHotEncoder(handle_unknown="ignore"), categories), remainder=numbers)
    linear = LinearSVC if learner == "linear_svm" else LogisticRegression
    return make_pipeline(encode, linear(C=1 / settings["l2"], class_weight=weights, tol=1e-8, max_iter=5000))


def score(train, test, all_settings):
    np.random.seed(0)
    x, held_out = to_frame(train["columns"]), to_frame(test["columns"])
    for settings in all_settings:
        model = create(settings, x).fit(x, train["labels"])
        has_chances = hasattr(model, "predict_proba")
        yield (model.predict_proba(held_out)[:, 1] if has_chances else model.decision_function(held_out)).tolist()


question = json.load(sys.stdin)
answer = [measure(**case) for case in question["cases"]] if "cases" in question else list(score(**question))
json.dump(answer, sys.stdout)
