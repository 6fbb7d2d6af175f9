"""Bronze to risk on a local PySpark, with Delta tables. Arguments: a JSON file of settings, and a folder to write to."""

import json
import os
import sys

from delta import configure_spark_with_delta_pip
from pyspark.sql import SparkSession, Window
from pyspark.sql import functions as F

with open(sys.argv[1]) as file:
    settings = json.load(file)
folder = sys.argv[2]

# The defaults, 200 shuffle partitions and 50 for Delta's log, are for a cluster and would waste a laptop's time.
builder = (
    SparkSession.builder.master("local[*]")
    .config("spark.driver.host", "127.0.0.1")
    .config("spark.driver.bindAddress", "127.0.0.1")
    .config("spark.driver.memory", "4g")
    .config("spark.jars.ivy", os.environ["IVY_CACHE"])
    .config("spark.ui.enabled", "false")
    .config("spark.sql.shuffle.partitions", os.cpu_count())
    .config("spark.databricks.delta.snapshotPartitions", 1)
    .config("spark.sql.sources.parallelPartitionDiscovery.threshold", 10000)
    .config("spark.sql.files.openCostInBytes", 65536)
    .config("spark.sql.session.timeZone", "UTC")
    .config("spark.sql.extensions", "io.delta.sql.DeltaSparkSessionExtension")
    .config("spark.sql.catalog.spark_catalog", "org.apache.spark.sql.delta.catalog.DeltaCatalog")
)
spark = configure_spark_with_delta_pip(builder).getOrCreate()


def save(frame, name):
    path = os.path.join(folder, name)
    frame.write.format("delta").mode("overwrite").save(path)
    return spark.read.format("delta").load(path)


def bronze(path, keys):
    lines = spark.read.option("recursiveFileLookup", "true").text(path)
    return lines.select(
        F.from_json("value", keys).alias("keys"),
        F.col("value").alias("report"),
        F.input_file_name().alias("source_file"),
    ).select("keys.*", "report", "source_file")


def unwrap(frame, fields, *kept):
    schema = ", ".join(f"{name} {kind}" for name, kind in fields.items())
    parsed = frame.withColumn("parsed", F.from_json("report", schema))
    return parsed.select(F.col("device_id").alias("subscriber_device_id"), *kept, "parsed.*")


def kilometres(a, b):
    return F.expr(f"""2 * 6371 * asin(sqrt(pow(sin(radians({b}_lat - {a}_lat) / 2), 2)
        + cos(radians({a}_lat)) * cos(radians({b}_lat)) * pow(sin(radians({b}_long - {a}_long) / 2), 2)))""")


def expressions(**columns):
    return {name: F.expr(sql) for name, sql in columns.items()}


def name_of_greatest(names, points):
    position = F.array_position(F.array(*points), F.greatest(*points))
    return F.element_at(F.lit(names), position.cast("int"))


# Devices
devices = save(bronze(settings["raw_devices"], "device_id STRING, query_timestamp TIMESTAMP"), "bronze_device_sdk")
devices = save(unwrap(devices, settings["device_fields"], "query_timestamp", "source_file"), "silver_device_sdk")
newest = Window.partitionBy("subscriber_device_id").orderBy(F.desc("query_timestamp"))
devices = (
    devices.withColumn("recency", F.row_number().over(newest))
    .where("recency = 1")
    .withColumnsRenamed({
        "device_ram_gb": "subscriber_device_ram",
        "device_storage_gb": "subscriber_device_storage",
        "device_trust_score": "subscriber_device_trust_score",
    })
)
devices = save(devices.select(settings["gold_device_columns"]), "gold_device_sdk")

# Transactions
keys = "transaction_id STRING, device_id STRING, transaction_timestamp TIMESTAMP"
transactions = save(bronze(settings["raw_transactions"], keys), "bronze_app_transactions")
seconds = F.unix_seconds("transaction_timestamp")
account = Window.partitionBy("account_id").orderBy(seconds, "transaction_id")
device = Window.partitionBy("account_id", "subscriber_device_id").orderBy(seconds, "transaction_id")
last_hour = Window.partitionBy("account_id").orderBy(seconds).rangeBetween(-3599, 0)
last_day = Window.partitionBy("account_id").orderBy(seconds).rangeBetween(-86399, 0)
flags = {
    "sim_swap": "sim_swap_recent",
    "dark_web_breach": "dark_web_breach",
    "geo_anomaly": "distance_from_home_km > 500",
    "high_geo_velocity": "distance_from_previous_km > 100 AND (seconds_since_previous = 0 OR speed_kmh > 900)",
    "high_value_transaction": "amount > 1000",
    "login_failure": "failed_logins_24h >= 1",
    "no_mfa": "NOT mfa_enabled",
    "new_device": "is_first_on_device",
    "password_reset": "password_resets_24h >= 1",
    "after_hours": "local_hour >= 23 OR local_hour < 6",
}
transactions = (
    unwrap(transactions, settings["transaction_fields"], "transaction_id", "transaction_timestamp")
    .withColumns({
        "prior_transactions": F.row_number().over(account) - 1,
        "is_first_on_device": F.row_number().over(device) == 1,
        "days_on_device": F.floor((seconds - F.first(seconds).over(device)) / 86400),
        "seconds_since_previous": seconds - F.lag(seconds).over(account),
        "previous_lat": F.lag("subscriber_location_lat").over(account),
        "previous_long": F.lag("subscriber_location_long").over(account),
        "device_changed": F.col("subscriber_device_id") != F.lag("subscriber_device_id").over(account),
        "state_changed": F.col("subscriber_state") != F.lag("subscriber_state").over(account),
        "prior_mean_amount": F.avg("amount").over(account.rowsBetween(Window.unboundedPreceding, -1)),
        "transactions_1h": F.count("*").over(last_hour),
        "transactions_24h": F.count("*").over(last_day),
        "amount_1h": F.sum("amount").over(last_hour),
        "amount_24h": F.sum("amount").over(last_day),
    })
    .withColumns({
        "distance_from_home_km": kilometres("home_location", "subscriber_location"),
        "distance_from_previous_km": kilometres("previous", "subscriber_location"),
        "local_time": F.expr("from_utc_timestamp(transaction_timestamp, coalesce(subscriber_timezone, 'UTC'))"),
    })
    .withColumns(expressions(
        amount_to_mean_ratio="try_divide(amount, prior_mean_amount)",
        speed_kmh="try_divide(distance_from_previous_km * 3600, seconds_since_previous)",
        local_hour="hour(local_time)",
        local_day_of_week="dayofweek(local_time)",
        is_round_amount="amount > 0 AND amount % 100 = 0",
        is_new_account="account_age_days < 30",
        is_account_change="transaction_type IN ('sim_change', 'address_change', 'plan_change')",
    ))
    .withColumns({f"{name}_flag": F.expr(f"({sql}) IS TRUE") for name, sql in flags.items()})
    .drop("previous_lat", "previous_long", "local_time")
)
transactions = save(transactions, "silver_app_transactions")
transactions = save(transactions.select(settings["gold_transaction_columns"]), "gold_app_transactions")

# Risk
rules, mitigations = settings["rules"], settings["mitigations"]
points = [F.col(f"points_{rule['id']}") for rule in rules]
by_cause = [sum(p for p, rule in zip(points, rules) if rule.get("cause") == cause) for cause in mitigations]
total = transactions.count()
risk = (
    transactions.join(devices, "subscriber_device_id", "left")
    .select(
        "transaction_id",
        "subscriber_device_id",
        "transaction_timestamp",
        *[F.expr(rule["sql"]).cast("double").alias(f"points_{rule['id']}") for rule in rules],
    )
    .withColumn("risk_points", F.round(sum(points).cast("decimal(18,6)"), 2))
    .withColumns({
        "share": (F.rank().over(Window.orderBy("risk_points")) - 1) / total,
        "position": F.row_number().over(Window.orderBy(F.desc("risk_points"), "transaction_id")),
        "reason": name_of_greatest([rule["reason"] for rule in rules], points),
        "cause": name_of_greatest(list(mitigations), by_cause),
        "mitigation": name_of_greatest(list(mitigations.values()), by_cause),
    })
    .withColumns(expressions(
        fraud_score="""CASE WHEN share < 0.8 THEN share / 0.8 * 70 WHEN share < 0.9 THEN 70 + (share - 0.8) * 250
            ELSE 95 + (share - 0.9) * 50 END""",
        fraud_label_engine=f"int(position <= floor({total} * 0.2663))",
        risk_reason_engine="if(risk_points > 0, reason, null)",
        case_status="""CASE WHEN share >= 0.9 THEN 'blocked' WHEN share < 0.8 THEN 'safe'
            WHEN pmod(hash(transaction_id), 20) < 12 THEN 'reviewed'
            WHEN pmod(hash(transaction_id), 20) < 15 THEN 'escalated' ELSE 'pending' END""",
    ))
    .withColumns(expressions(
        analyst_assigned="""if(case_status IN ('reviewed', 'escalated'),
            concat('analyst_', pmod(hash(transaction_id, 1), 12) + 1), null)""",
        root_cause="if(case_status IN ('safe', 'pending'), null, cause)",
        mitigation_action="if(case_status IN ('blocked', 'reviewed'), mitigation, null)",
        review_timestamp="""if(case_status IN ('reviewed', 'escalated'),
            timestampadd(SECOND, 600 + pmod(hash(transaction_id, 2), 172200), transaction_timestamp), null)""",
    ))
    .drop("share", "position", "reason", "cause", "mitigation")
)
risk.write.format("delta").mode("overwrite").save(os.path.join(folder, "transaction_risk_engine"))
spark.stop()
