"""polars_records.py CUSTOMERS LABELS: links records on email,phone/mobile,name+born. A label is the smallest ID."""

import sys

import polars as pl
from fastdsu import connected_components

source, target = sys.argv[1:3]
wanted = ["customer_id", "name", "born", "email", "phone", "mobile"]
table = pl.read_csv(source, columns=wanted, infer_schema=False)

# An ID may stand on several rows.
ids = table["customer_id"].rechunk().to_arrow().dictionary_encode()
table = table.with_columns(record=pl.from_arrow(ids.indices).cast(pl.UInt32))
keys = [[pl.col("email")], [pl.col("phone"), pl.col("mobile")], [pl.concat_str("name", "born", separator="\x1f")]]

links = [table.select("record", first="record")]
for columns in keys:
    values = pl.concat([table.select("record", value=column) for column in columns]).drop_nulls()
    links.append(values.select("record", first=pl.col("record").first().over("value")).filter(pl.col("record") != pl.col("first")))

a, b = (column.rechunk().to_arrow() for column in pl.concat(links))
found = pl.DataFrame(connected_components(a, b))
found = found.with_columns(node=pl.from_arrow(ids.dictionary).gather(found["key"]))
rows = found.select("node", component=pl.col("node").min().over("label"))
rows.write_csv(target, separator="\t", include_header=False)
