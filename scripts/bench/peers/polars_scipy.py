"""polars_scipy.py EDGES LABELS integer|text: polars reads and writes, scipy labels. A label is any number."""

import sys

import numpy as np
import polars as pl
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

source, target, ids = sys.argv[1:]
is_text = ids == "text"
kind = pl.Categorical if is_text else pl.Int32
edges = pl.read_csv(source, separator="\t", has_header=False, quote_char=None, schema={"a": kind, "b": kind})
a, b = (column.to_physical().to_numpy().view(np.int32) for column in edges)
size = int(max(a.max(), b.max())) + 1

matrix = coo_array((np.ones(len(a)), (a, b)), shape=(size, size))
# Repeated edges do no harm, and summing them would sort every row.
matrix.has_canonical_format = True
_, labels = connected_components(matrix.tocsr(), directed=False)

is_present = np.zeros(size, dtype=bool)
is_present[a] = True
is_present[b] = True
nodes = np.flatnonzero(is_present)
names = pl.Series(nodes, dtype=pl.UInt32).cat.to(pl.Categorical) if is_text else nodes
rows = pl.DataFrame({"node": names, "label": labels[nodes]})
rows.write_csv(target, separator="\t", include_header=False, quote_style="never")
