"""plain_python.py EDGES LABELS: union-find in a dictionary, the script that anyone would write for a small file."""

import sys

parents = {}


def find(node):
    parent = parents.setdefault(node, node)
    while parent != node:
        parents[node] = node = parents[parent]
        parent = parents[node]
    return node


with open(sys.argv[1], "rb") as edges:
    for line in edges:
        a, b = line.split()
        parents[find(a)] = find(b)
with open(sys.argv[2], "wb") as labels:
    labels.writelines(b"%s\t%s\n" % (node, find(node)) for node in parents)
