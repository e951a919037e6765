"""polars_fastdsu.py EDGES LABELS integer|text: polars reads and writes, fastdsu unites. A label is the smallest ID.
LABELS has the format of EDGES."""

import sys

import polars as pl
from fastdsu import connected_components

source, target, ids = sys.argv[1:]
kind = pl.String if ids == "text" else pl.Int64
is_parquet = source.endswith(".parquet")
if is_parquet:
    edges = pl.read_parquet(source).rename({"src": "a", "dst": "b"})
else:
    edges = pl.read_csv(source, separator="\t", has_header=False, quote_char=None, schema={"a": kind, "b": kind})

if ids == "text":
    ends = pl.concat([edges["a"], edges["b"]]).to_arrow().dictionary_encode()
    codes = ends.indices.cast("uint32")
    found = pl.DataFrame(connected_components(codes[: len(edges)], codes[len(edges) :]))
    found = found.with_columns(node=pl.from_arrow(ends.dictionary).gather(found["key"]))
else:
    a, b = (column.rechunk().to_arrow() for column in edges)
    found = pl.DataFrame(connected_components(a, b)).rename({"key": "node"})

rows = found.select("node", component=pl.col("node").min().over("label"))
if is_parquet:
    rows.write_parquet(target, compression="snappy")
else:
    rows.write_csv(target, separator="\t", include_header=False)
