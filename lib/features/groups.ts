// `--output-format groups`: a line for each component, with its label first. Each node goes to its label, and the driver
// joins the lines, since Hadoop would hold a giant component's line in memory.

import type { Block } from "../blocks/block";
import { defineKinds, Graph } from "../blocks/kinds";
import { takePairs } from "../blocks/pairs";
import { Id } from "../ids/id";
import { PairBatch } from "../ids/pair-batch";
import { gatherPieces } from "../rows/pieces";
import { byKey } from "../steps/by-key";
import { ANY_ORDER } from "../steps/record-order";
import { defineStep, type Mapper, mapRecords, type Reducer } from "../steps/step";

const Kind = defineKinds("groups", { root: ["label"], member: ["label", "node"], cell: ["node", "endsLine"] });

export const groups = defineStep({
  name: "groups",

  map(task): Mapper {
    const [roots, members] = [task.out(Kind.root), task.out(Kind.member)];
    return mapRecords(task, {
      [Graph.label]: (node, label) => (node.equals(label) ? roots.write(label) : members.write(label, node)),
    });
  },

  reduce(task): Reducer {
    const cells = task.out(Kind.cell);
    const [no, yes] = [new Id().setSmall(0), new Id().setSmall(1)];
    const last = new Id();
    return byKey(
      task,
      (label, group): void => {
        for (last.hold(label); group.next(Kind.member); last.hold(group.fields[1])) cells.write(last, no);
        cells.write(last, yes);
      },
      { comparisons: { [Kind.member]: ANY_ORDER } },
    );
  },
});

/** Joins the output of `groups` into lines, which it yields in pieces. */
export function joinGroups(blocks: AsyncIterable<Block>): AsyncGenerator<Buffer> {
  return gatherPieces(async function* (out): AsyncGenerator<void> {
    const cells = takePairs([Kind.cell], new PairBatch((batch) => out.cells(batch)));
    for await (const block of blocks) yield cells.take(block);
    cells.flush();
  });
}
