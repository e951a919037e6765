"""splink_best_links.py PREDICTIONS LABELS RECORDS: Splink's single best links at 0.9, from Parquet to Parquet."""

import sys

import duckdb
from splink import DuckDBAPI, Linker, SettingsCreator

TABLES = ["billing", "crm", "shop"]
predictions, target, records = sys.argv[1:]
connection = duckdb.connect(config={"autoinstall_known_extensions": False})
db = DuckDBAPI(connection)
for table in TABLES:
    connection.read_parquet(records).filter(f"source_dataset = '{table}'").select("unique_id").create(table)
ends = "source_dataset_l, unique_id_l, source_dataset_r, unique_id_r, match_probability"
connection.read_parquet(predictions).filter("match_probability >= 0.9").select(ends).create("edges")

registered = [db.register(table, dataset_display_name=table) for table in TABLES]
linker = Linker(registered, SettingsCreator(link_type="link_only"), log_level=None)
clusters = linker.clustering.cluster_using_single_best_links(db.register("edges"), TABLES, 0.9)
clusters.as_duckdbpyrelation().select("source_dataset || ':' || unique_id AS id, cluster_id").write_parquet(target)
