// `--omit-roots`: a node that is its own label gets no row.
import { Graph } from "../blocks/kinds";
import { takePairs } from "../blocks/pairs";
import { Id } from "../ids/id";
import { PairBatch } from "../ids/pair-batch";
import { defineStep, type Mapper } from "../steps/step";

export const omitRoots = defineStep({
  name: "omit-roots",
  map(task): Mapper {
    const members = task.outBatches(Graph.label);
    const [node, label] = [new Id(), new Id()];
    const rows = new PairBatch(({ refs, refCount }): void => {
      let kept = 0;
      for (let i = 0; i < refCount; i += 2) {
        if (node.setRef(rows, i).equals(label.setRef(rows, i + 1))) continue;
        refs[kept++] = refs[i];
        refs[kept++] = refs[i + 1];
      }
      rows.refCount = kept;
      members.addBatch(rows);
    });
    return takePairs([Graph.label], rows);
  },
});
