// `--output-format groups`: a line for each component, with its label first. Each node goes to its label, and the driver
// joins the lines, since Hadoop would hold a giant component's line in memory.

import { findControl, LF, TAB } from "../base/bytes";
import { type Block, eachRecord } from "../blocks/block";
import { defineKinds, Graph } from "../blocks/kinds";
import { Id } from "../ids/id";
import { PairBatch } from "../ids/pair-batch";
import { ROW_BUFFER_BYTES, RowWriter } from "../rows/row-writer";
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

function replaceLineEnds(lines: Buffer, ends: Uint8Array, count: number): void {
  const view = new DataView(lines.buffer, lines.byteOffset);
  for (let line = 0, end = -1; line < count; line++) {
    end = findControl(view, end + 1);
    lines[end] = ends[line];
  }
}

/** Joins the output of `groups` into lines, which it yields in pieces. */
export async function* joinGroups(blocks: AsyncIterable<Block>): AsyncGenerator<Buffer> {
  const pieces: Buffer[] = [];
  /** What is to follow each ID that the writer holds. */
  const ends = new Uint8Array(ROW_BUFFER_BYTES);
  let count = 0;
  // Each ID is spelled as a line of its own, and then the line feeds within a group become TABs.
  const out = new RowWriter((lines): void => {
    replaceLineEnds(lines, ends, count);
    count = 0;
    pieces.push(Buffer.from(lines));
  });
  const batch = new PairBatch(() => out.pairs(batch, 1));
  const addCells = eachRecord((node, isEnd): void => {
    ends[count++] = isEnd.toNumber() === 1 ? LF : TAB;
    node.addTo(batch);
    batch.endPair();
  });
  for await (const block of blocks) {
    addCells(block);
    yield* pieces.splice(0);
  }
  batch.flush();
  out.flush();
  yield* pieces;
}
