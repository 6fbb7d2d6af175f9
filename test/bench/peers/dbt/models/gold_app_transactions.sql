select {{ var("gold_transaction_columns") | join(", ") }}
from {{ ref('silver_app_transactions') }}
