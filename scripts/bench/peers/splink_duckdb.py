"""splink_duckdb.py EDGES LABELS integer|text: Splink's clustering, on tables that never leave DuckDB."""

import sys

import duckdb
from splink import DuckDBAPI
from splink.clustering import cluster_pairwise_predictions_at_threshold

source, target, ids = sys.argv[1:]
kind = "VARCHAR" if ids == "text" else "INTEGER"
connection = duckdb.connect(config={"preserve_insertion_order": False, "autoinstall_known_extensions": False})
columns = {"id_l": kind, "id_r": kind}
connection.read_csv(source, sep="\t", header=False, auto_detect=False, columns=columns).create("edges")
connection.execute("CREATE TABLE nodes AS SELECT id_l AS id FROM edges UNION SELECT id_r FROM edges")

clusters = cluster_pairwise_predictions_at_threshold("nodes", "edges", DuckDBAPI(connection), "id")
clusters.as_duckdbpyrelation().select("id, cluster_id").write_csv(target, sep="\t", header=False)
