// `--omit-roots`: a node that is its own label gets no row.
import { Graph } from "../blocks/kinds";
import { addPair } from "../ids/id";
import { defineStep, type Mapper, mapRecords } from "../steps/step";

export const omitRoots = defineStep({
  name: "omit-roots",
  map(task): Mapper {
    const members = task.outPairs(Graph.label);
    return mapRecords(task, {
      [Graph.label](node, label): void {
        if (!node.equals(label)) addPair(members, node, label);
      },
    });
  },
});
