"""Preparation, six summaries and three MLlib models on a local PySpark. Arguments: CSV files, and a folder to write to."""

import json
import os
import sys

from pyspark.ml import Pipeline
from pyspark.ml.classification import LinearSVC, LogisticRegression, RandomForestClassifier
from pyspark.ml.evaluation import BinaryClassificationEvaluator
from pyspark.ml.feature import OneHotEncoder, StringIndexer, VectorAssembler
from pyspark.sql import SparkSession
from pyspark.sql import functions as F

source, folder = sys.argv[1:]

# The default of 200 shuffle partitions is for a cluster. The memory lets the training rows stay cached.
spark = (
    SparkSession.builder.master("local[*]")
    .config("spark.driver.host", "127.0.0.1")
    .config("spark.driver.bindAddress", "127.0.0.1")
    .config("spark.driver.memory", "8g")
    .config("spark.ui.enabled", "false")
    .config("spark.sql.shuffle.partitions", os.cpu_count())
    .config("spark.sql.session.timeZone", "UTC")
    .getOrCreate()
)


def save(frame, name):
    path = os.path.join(folder, name)
    frame.write.mode("overwrite").parquet(path)
    return spark.read.parquet(path)


# A declared schema saves the pass that inferring one would take.
raw = spark.read.csv(
    source,
    header=True,
    schema="""transaction_id STRING, customer_id STRING, card_number STRING, timestamp TIMESTAMP,
        merchant_category STRING, merchant_type STRING, merchant STRING, amount DECIMAL(18, 2), currency STRING,
        country STRING, city STRING, city_size STRING, card_type STRING, card_present BOOLEAN, device STRING,
        channel STRING, device_fingerprint STRING, ip_address STRING, distance_from_home INT,
        high_risk_merchant BOOLEAN, transaction_hour INT, weekend_transaction BOOLEAN, velocity_last_hour STRING,
        is_fraud BOOLEAN""",
)
velocity = {
    "num_transactions": "INT",
    "total_amount": "DOUBLE",
    "unique_merchants": "INT",
    "unique_countries": "INT",
    "max_single_amount": "DOUBLE",
}
flags = ["card_present", "high_risk_merchant", "weekend_transaction"]
prepared = save(
    raw.withColumn("velocity", F.from_json("velocity_last_hour", ", ".join(map(" ".join, velocity.items()))))
    .withColumns(
        {
            "date": F.to_date("timestamp"),
            "time_hour": F.hour("timestamp"),
            "time_minute": F.minute("timestamp"),
            "time_second": F.second("timestamp"),
            **{name: F.col(name).cast("int") for name in [*flags, "is_fraud"]},
            **{f"velocity_{name}": F.col(f"velocity.{name}") for name in velocity},
        }
    )
    .drop("velocity", "velocity_last_hour"),
    "prepared",
)

rows, frauds, amount = F.count("*").alias("rows"), F.sum("is_fraud").alias("frauds"), F.sum("amount").alias("amount")
fraudulent = prepared.where("is_fraud = 1")
summaries = {
    "fraud": prepared.groupBy("is_fraud").agg(rows),
    "merchant": prepared.groupBy("merchant").agg(rows, frauds, F.sum("high_risk_merchant").alias("high_risk")),
    "location": prepared.groupBy("country", "city_size", "currency").agg(rows, frauds, amount),
    "country": fraudulent.groupBy("country", "currency").agg(rows, amount),
    "channel": prepared.groupBy("channel", "device").agg(rows, frauds),
    "customers": fraudulent.groupBy("customer_id").agg(rows).orderBy(F.desc("rows"), "customer_id").limit(10),
}
saved = {name: save(frame, name).collect() for name, frame in summaries.items()}

numbers = ["amount", "time_hour", "distance_from_home", *flags, *[f"velocity_{name}" for name in velocity]]
categories = ["currency", "country", "city_size", "merchant_category", "merchant_type", "card_type", "device", "channel"]
indices, vectors = [f"{name}_index" for name in categories], [f"{name}_vector" for name in categories]
train, test = prepared.select(*numbers, *categories, F.col("is_fraud").alias("label")).randomSplit([0.8, 0.2], seed=42)
encoder = Pipeline(
    stages=[
        StringIndexer(inputCols=categories, outputCols=indices, handleInvalid="keep"),
        OneHotEncoder(inputCols=indices, outputCols=vectors),
        VectorAssembler(inputCols=numbers + vectors, outputCol="features"),
    ]
).fit(train)
train, test = (encoder.transform(part).select("features", "label").cache() for part in (train, test))

# MLlib's own defaults. The linear models standardise by themselves, and the forest has 20 trees.
learners = {
    "logistic_regression": LogisticRegression(),
    "linear_svm": LinearSVC(),
    "random_forest": RandomForestClassifier(seed=42),
}
quality = {}
for name, learner in learners.items():
    scored = learner.fit(train).transform(test)
    quality[name] = {
        "accuracy": scored.agg(F.avg((F.col("prediction") == F.col("label")).cast("int"))).first()[0],
        "roc_auc": BinaryClassificationEvaluator().evaluate(scored),
    }

print(json.dumps({"customers": [list(row) for row in saved["customers"]], "quality": quality}))
