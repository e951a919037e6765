import { expect, test } from "vitest";
import { MiB } from "../../../lib/base/bytes";
import { Contractor } from "../../../lib/graph/contractor";
import { TableHeader } from "../../../lib/graph/table-memory";
import { pathThrough, randomEdges, range } from "../../support/graphs";
import { expectedRows } from "../../support/oracle";

/** The rows of all tablefuls, and the records that the last one held. */
function contract(edges, order, bytes = 512 * MiB) {
  const result = { rows: [], records: 0, tablefuls: 0 };
  const contractor = new Contractor({ bytes }, order, (table, chunk) => {
    const { nodes, labels, count } = table.list(chunk, "labels");
    for (let i = 0; i < count; i++) result.rows.push([table.records.idOf(nodes[i]), table.records.idOf(labels[i])]);
    result.records = table.dictionary.memory.header[TableHeader.recordCount];
    if (chunk === 0) result.tablefuls++;
  });
  for (const pair of edges) {
    for (const id of pair) contractor.batch.addCopy(Buffer.from(String(id), "latin1"));
    contractor.batch.endPair();
  }
  contractor.end();
  return result;
}

const linesOf = (rows) => rows.map((row) => row.join("\t")).sort();
const text = randomEdges(30_000, 15_000, (node) => `n${node}`);
const dense = randomEdges(300_000, 40_000, String, 2);

test.each([
  ["dense integers", dense, "natural", 0],
  ["dense integers in text order", dense, "text", 0],
  ["dense integers after text, and linked to it", [...text, ["n7", "250000"], ...dense, ...dense], "natural", 30_000],
  ["ascending integers", range(60_000).map((i) => [10 * i, 10 * i + (i % 3) * 10]), "natural", 25_000],
])("%s leave their records once the data show it", (_, edges, order, mostRecords) => {
  const { rows, records } = contract(edges, order);
  expect(linesOf(rows)).toEqual(expectedRows(edges, order));
  expect(records).toBeLessThanOrEqual(mostRecords);
});

test("sparse integers keep their records, although the first ones were dense", () => {
  const edges = [...randomEdges(1000, 1000), ...randomEdges(999_999_999, 30_000)];
  const { rows, records } = contract(edges, "natural");
  expect(linesOf(rows)).toEqual(expectedRows(edges));
  expect(records).toBeGreaterThan(59_000);
});

test("a path that comes from its far end is flattened", () => {
  const edges = pathThrough(range(50_000, 100_000).map((i) => `n${i}`)).reverse();
  expect(linesOf(contract(edges, "natural").rows)).toEqual(expectedRows(edges));
});

test("tablefuls of IDs of every width keep the components", () => {
  const edges = randomEdges(9000, 5000, (node) =>
    node % 4 ? String(node).padEnd(node % 700, "x") : String(node * 50),
  );
  const { rows, tablefuls } = contract(edges, "natural", MiB);
  expect(expectedRows(rows)).toEqual(expectedRows(edges));
  expect(tablefuls).toBeGreaterThan(1);
});
