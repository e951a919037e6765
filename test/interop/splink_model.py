"""splink_model.py LINK_TYPE int|text SAVE JOIN: the steps of docs/splink.md around a real model, on made-up people.

It trains the model, runs the Python of SAVE and then run.sh, and prints, as JSON, the cluster of each record by the query
JOIN and by Splink, and who each record really is. Under link_only, no table has a person twice.
"""

import json
import random
import subprocess
import sys

import duckdb
import pyarrow
import pyarrow.parquet
import splink.comparison_library as compare
from splink import DuckDBAPI, Linker, SettingsCreator, block_on

link_type, ids, save, join = sys.argv[1:]
random.seed(1)
FIELDS = ["first_name", "surname", "city", "born"]


def make_word(choices):
    return "".join(random.Random(random.randrange(choices)).choices("abcdefghijklmnop", k=7))


tables = {"crm": []} if link_type == "dedupe_only" else {"crm": [], "shop": []}
if link_type == "link_only":
    tables["billing"] = []
truth = []
for who in range(3000 if link_type == "link_only" else 1000):
    person = dict(zip(FIELDS, map(make_word, [200, 400, 30, 5000])))
    # One in ten is the twin of the one before, and differs only in the first name.
    if link_type == "link_only" and who % 10 == 9:
        person = {**before, "first_name": person["first_name"]}
    before = person
    count = random.choice([1, 1, 2, 3, 5])
    for source in random.sample(list(tables), min(count, 3)) if link_type == "link_only" else random.choices(list(tables), k=count):
        number = len(tables[source])
        record = {name: value if random.random() < 0.8 else make_word(10**6) for name, value in person.items()}
        unique_id = 2**62 + number if ids == "int" else f"person-{number}"
        tables[source].append({"unique_id": unique_id, "source_dataset": source, **record})
        truth.append([f"{source}:{unique_id}", who])
pyarrow.parquet.write_table(pyarrow.Table.from_pylist(sum(tables.values(), [])), "records.parquet")

settings = SettingsCreator(
    link_type=link_type,
    probability_two_random_records_match=0.001,
    blocking_rules_to_generate_predictions=[block_on("surname"), block_on("first_name")],
    comparisons=[compare.ExactMatch(name) for name in FIELDS],
    retain_intermediate_calculation_columns=True,
)
database = DuckDBAPI()
registered = [database.register(pyarrow.Table.from_pylist(rows), dataset_display_name=name) for name, rows in tables.items()]
linker = Linker(registered, settings, log_level=None)
linker.training.estimate_u_using_random_sampling(max_pairs=1e6, seed=1)
for name in ["surname", "born"]:
    linker.training.estimate_parameters_using_expectation_maximisation(block_on(name))

exec(save)
subprocess.run(["sh", "-e", "run.sh"], check=True)
if link_type == "link_only":
    own = linker.clustering.cluster_using_single_best_links(linker.inference.predict(), list(tables), 0.9)
else:
    own = linker.clustering.cluster_pairwise_predictions_at_threshold(linker.inference.predict(), 0.9)
own.to_parquet("splink-clusters.parquet")
columns = "source_dataset || ':' || unique_id, cluster_id::VARCHAR"
clusters = {"ccf": duckdb.sql(join), "splink": own.as_duckdbpyrelation()}
print(json.dumps({"truth": truth, **{name: table.select(columns).fetchall() for name, table in clusters.items()}}))
