"""convert.py integer|text CODEC turns pairs of text into Parquet, as pyarrow writes it by default but for the codec.
convert.py FILE turns a Parquet file into text. Both write to standard output."""

import sys

import pyarrow as pa
import pyarrow.csv as csv
import pyarrow.parquet as pq

if len(sys.argv) == 2:
    options = csv.WriteOptions(include_header=False, delimiter="\t", quoting_style="none")
    csv.write_csv(pq.read_table(sys.argv[1]), sys.stdout.buffer, options)
else:
    ids, codec = sys.argv[1:]
    kind = pa.string() if ids == "text" else pa.int64()
    table = csv.read_csv(
        sys.stdin.buffer,
        csv.ReadOptions(column_names=["src", "dst"]),
        csv.ParseOptions(delimiter="\t"),
        csv.ConvertOptions(column_types={"src": kind, "dst": kind}),
    )
    pq.write_table(table, sys.stdout.buffer, compression=codec)
