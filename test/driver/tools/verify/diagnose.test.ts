import fc from "fast-check";
import { expect, test } from "vitest";
import { TableBudget } from "../../../../driver/tools/numbering/budget";
import { diagnoseLabels } from "../../../../driver/tools/verify/diagnose";
import { IdTable } from "../../../../driver/tools/verify/id-table";
import { LabelledGraph } from "../../../../driver/tools/verify/labelled-graph";
import { PairBatch } from "../../../../lib/ids/pair-batch";
import { expectedRows } from "../../../support/oracle";

const ids = new IdTable(new TableBudget(2 ** 27, ""), 0);

function feed(pairs, take) {
  const batch = new PairBatch((full) => take(ids.number(full)));
  for (const pair of pairs) {
    for (const id of pair) batch.addCopy(Buffer.from(id));
    batch.endPair();
  }
  batch.flush();
}

function gather(edges, rows, rules) {
  const graph = new LabelledGraph(ids, rules);
  feed(rows, (cells) => graph.addRows(cells));
  feed(edges, (ends) => graph.addEdges(ends));
  return graph;
}

/** The nodes of each label, as a text that is the same whatever the labels are called. */
function groupingOf(rows) {
  const membersOf = (label) => rows.flatMap((row) => (row[1] === label ? row[0] : [])).sort();
  return [...new Set(rows.map(([, label]) => label))].map(membersOf).sort().join(" ");
}

const id = fc.constantFrom("2", "3", "10", "-1", "a");
const pairs = (maxLength) => fc.array(fc.tuple(id, id), { maxLength });
const order = fc.constantFrom("natural", "text");
const anyRules = fc.oneof(
  fc.record({ order, omitRoots: fc.boolean() }),
  fc.record({ order, partitionOnly: fc.constant(true) }),
);

test("no fault is found exactly when the oracle agrees", async () => {
  const verdicts = new Set();
  const check = async (edges, rules, renamed, dropped, added) => {
    const keep = (rows) => rows.filter(([node, label]) => !rules.omitRoots || node !== label);
    const right = expectedRows(edges, rules.order).map((row) => row.split("\t"));
    const changed = right.map(([node, label]) => [node, new Map(renamed).get(label) ?? label]);
    const rows = [...keep(changed).filter(([node]) => node !== dropped), ...added];
    const graph = gather(edges, rows, rules);
    await diagnoseLabels(graph, new AbortController().signal);
    const describe = rules.partitionOnly ? groupingOf : (some) => some.toSorted().join();
    expect(graph.faults.total === 0).toBe(describe(rows) === describe(keep(right)));
    verdicts.add(graph.faults.total === 0);
  };
  const dropped = fc.option(id, { freq: 2 });
  await fc.assert(fc.asyncProperty(pairs(4), anyRules, pairs(2), dropped, pairs(1), check), { numRuns: 5000, seed: 1 });
  expect(verdicts.size).toBe(2);
});

test("a signal ends the work that follows the reading", async () => {
  const controller = new AbortController();
  const diagnosed = diagnoseLabels(gather([["2", "3"]], [], { order: "natural" }), controller.signal);
  controller.abort(new Error("stopped"));
  await expect(diagnosed).rejects.toThrow("stopped");
});
