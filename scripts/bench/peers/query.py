"""query.py QUERY OPTIONS: writes the result of a query to standard output, by DuckDB's COPY with those options."""

import sys

import duckdb

query, options = sys.argv[1:]
connection = duckdb.connect(config={"autoinstall_known_extensions": False})
connection.execute("SET enable_progress_bar = false")
connection.execute(f"COPY ({query}) TO '/dev/stdout' ({options}, USE_TMP_FILE false)")
