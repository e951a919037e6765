import fc from "fast-check";
import { expect, test } from "vitest";
import { TableBudget } from "../../../../driver/tools/numbering/budget";
import { IdNumbers } from "../../../../driver/tools/numbering/id-numbers";
import { diagnoseLabels } from "../../../../driver/tools/verify/diagnose";
import { LabelledGraph } from "../../../../driver/tools/verify/labelled-graph";
import { proveLabels } from "../../../../driver/tools/verify/proof";
import { PairBatch } from "../../../../lib/ids/pair-batch";
import { expectedRows } from "../../../support/oracle";

const ids = new IdNumbers(new TableBudget(2 ** 27, ""), 0);

function feed(pairs, drain) {
  const batch = new PairBatch(drain);
  for (const pair of pairs) {
    for (const id of pair) batch.addCopy(Buffer.from(id));
    batch.endPair();
  }
  batch.flush();
}

function gather(edges, rows, rules) {
  const graph = new LabelledGraph(ids, rules);
  graph.partition.makeRoom(ids.count);
  feed(rows, (batch) => {
    graph.compareRows(batch);
    graph.ids.number(batch);
    graph.addRows(batch);
  });
  feed(edges, (batch) => {
    graph.ids.number(batch);
    graph.addEdges(batch);
  });
  return graph;
}

const id = fc.constantFrom("2", "3", "10", "-1", "a");
const pairs = (maxLength) => fc.array(fc.tuple(id, id), { maxLength });
const anyRules = fc.record({
  order: fc.constantFrom("natural", "text"),
  omitRoots: fc.boolean(),
  partitionOnly: fc.boolean(),
});

test("labels are proved right exactly when no fault is found, and the oracle agrees", () => {
  const verdicts = new Set();
  const check = (edges, rules, renamed, dropped, added) => {
    const keep = (rows) => rows.filter(([node, label]) => !rules.omitRoots || node !== label);
    const right = expectedRows(edges, rules.order).map((row) => row.split("\t"));
    const changed = right.map(([node, label]) => [node, new Map(renamed).get(label) ?? label]);
    const rows = [...keep(changed).filter(([node]) => node !== dropped), ...added];
    const graph = gather(edges, rows, rules);
    const isProved = proveLabels(graph, rules);
    diagnoseLabels(graph, rules);
    expect(isProved).toBe(graph.faults.total === 0);
    if (!rules.partitionOnly) expect(isProved).toBe(rows.toSorted().join() === keep(right).toSorted().join());
    verdicts.add(isProved);
  };
  const dropped = fc.option(id, { freq: 2 });
  fc.assert(fc.property(pairs(4), anyRules, pairs(2), dropped, pairs(1), check), { numRuns: 5000, seed: 1 });
  expect(verdicts.size).toBe(2);
});
