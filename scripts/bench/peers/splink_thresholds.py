"""splink_thresholds.py SCORED LABELS X,...: Splink's clustering at each threshold, as one column of labels each."""

import sys

import duckdb
from splink import DuckDBAPI
from splink.clustering import cluster_pairwise_predictions_at_threshold

source, target, given = sys.argv[1:]
connection = duckdb.connect(config={"preserve_insertion_order": False, "autoinstall_known_extensions": False})
columns = {"id_l": "VARCHAR", "id_r": "VARCHAR", "match_probability": "DOUBLE"}
connection.read_csv(source, sep="\t", header=False, auto_detect=False, columns=columns).create("edges")
connection.execute("CREATE TABLE nodes AS SELECT id_l AS id FROM edges UNION SELECT id_r FROM edges")

joins = ""
for i, threshold in enumerate(map(float, given.split(","))):
    clusters = cluster_pairwise_predictions_at_threshold(
        "nodes", "edges", DuckDBAPI(connection), "id", threshold_match_probability=threshold
    )
    clusters.as_duckdbpyrelation().select(f"id, cluster_id AS label_{i}").create(f"clusters_{i}")
    joins += f" JOIN clusters_{i} USING (id)"
connection.sql(f"SELECT * FROM nodes {joins}").write_csv(target, sep="\t", header=False)
