"""read_outputs.py READER FOLDER...: prints each output's column types and rows, as JSON. A folder's name ends in its form."""

import json
import sys


def read_with_pyarrow(folder):
    import pyarrow.parquet

    table = pyarrow.parquet.read_table(folder, page_checksum_verification=True)
    table.validate(full=True)
    return table.column_names, table.schema.types, zip(*table.to_pydict().values())


def read_with_polars(folder):
    import polars

    is_csv = folder.endswith("csv")
    frame = polars.read_csv(f"{folder}/*.csv", infer_schema=False) if is_csv else polars.read_parquet(f"{folder}/*.parquet")
    return frame.columns, frame.dtypes, frame.rows()


def read_with_duckdb(folder):
    import duckdb

    is_csv = folder.endswith("csv")
    table = duckdb.read_csv(f"{folder}/*.csv", all_varchar=True) if is_csv else duckdb.read_parquet(f"{folder}/*.parquet")
    return table.columns, table.types, table.fetchall()


def read_with_spark(folder):
    from pyspark.sql import SparkSession

    settings = {
        "spark.ui.enabled": "false",
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1",
        # Cuts a file into several splits, each of which must find its own row groups.
        "spark.sql.files.maxPartitionBytes": "1m",
    }
    reader = SparkSession.builder.master("local[1]").config(map=settings).getOrCreate().read
    frame = reader.csv(folder, header=True, escape='"') if folder.endswith("csv") else reader.parquet(folder)
    return frame.columns, [kind for _, kind in frame.dtypes], frame.collect()


def spell(value):
    return value.decode("latin1") if isinstance(value, (bytes, bytearray)) else str(value).encode().decode("latin1")


results = {}
for folder in sys.argv[2:]:
    names, types, rows = globals()[f"read_with_{sys.argv[1]}"](folder)
    lines = sorted("\t".join(map(spell, row)) for row in rows)
    results[folder] = {"names": names, "types": [str(kind) for kind in types], "rows": lines}
print(json.dumps(results))
