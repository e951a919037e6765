"""splink_tables.py PREDICTIONS LABELS RECORDS: Splink's clusters at 0.9 over several tables, from Parquet to Parquet."""

import sys

import duckdb
from splink import DuckDBAPI
from splink.clustering import cluster_pairwise_predictions_at_threshold

predictions, target, records = sys.argv[1:]
connection = duckdb.connect(config={"autoinstall_known_extensions": False})
db = DuckDBAPI(connection)
connection.read_parquet(records).select("source_dataset || ':' || unique_id AS id").create("nodes")
connection.read_parquet(predictions).filter("match_probability >= 0.9").select(
    "source_dataset_l || ':' || unique_id_l AS id_l, source_dataset_r || ':' || unique_id_r AS id_r, match_probability"
).create("edges")

clusters = cluster_pairwise_predictions_at_threshold(
    db.register("nodes"), db.register("edges"), db, "id", threshold_match_probability=0.9
)
clusters.as_duckdbpyrelation().select("id, cluster_id").write_parquet(target)
