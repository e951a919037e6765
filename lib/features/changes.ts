// A refresh's `_changes`: a row `node, old label, new label` wherever the two differ, with an empty cell for none.
import { defineKinds, Graph } from "../blocks/kinds";
import { countNodes } from "../graph/census";
import { BLANK, Id } from "../ids/id";
import { type ChangeCounts, createChangeCounts } from "../rows/changes";
import { byKey } from "../steps/by-key";
import { type Engine, type Labelling, type Records, through } from "../steps/engine";
import { defineStep, type Mapper, mapRecords, type Reducer } from "../steps/step";

export const Change = defineKinds("changes", {
  before: ["node", "label"],
  after: ["node", "label"],
  row: ["node", "before", "after"],
});

const COUNTERS = { added: "NodesAdded", removed: "NodesRemoved", relabelled: "NodesRelabelled" } as const;

const allAdded = defineStep({
  name: "added",
  map(task): Mapper {
    const rows = task.out(Change.row);
    return mapRecords(task, { [Graph.label]: (node, label) => rows.write(node, BLANK, label) });
  },
});

const changes = defineStep({
  name: "changes",

  map(task): Mapper {
    const [before, after] = [task.out(Change.before), task.out(Change.after)];
    return mapRecords(task, {
      [Change.before]: (node, label) => before.write(node, label),
      [Graph.label]: (node, label) => after.write(node, label),
    });
  },

  reduce(task): Reducer {
    const rows = task.out(Change.row);
    const counts = createChangeCounts();
    const held = new Id();
    const end = (): void => {
      for (const [name, counter] of Object.entries(COUNTERS)) task.count(counter, counts[name as keyof ChangeCounts]);
    };
    return byKey(
      task,
      (node, group): void => {
        const before = group.next(Change.before) ? held.hold(group.fields[1]) : BLANK;
        if (group.next(Change.before)) throw new Error("a node has two labels in one generation.");
        const after = group.next(Change.after) ? group.fields[1] : BLANK;
        if (before.equals(after)) return;
        counts[before.isBlank ? "added" : after.isBlank ? "removed" : "relabelled"]++;
        rows.write(node, before, after);
      },
      { end },
    );
  },
});

/** `earlier` are the labels of the generation before, as records of `Change.before`. */
export async function findChanges(
  engine: Engine,
  { labels, census }: Labelling,
  earlier: Records | undefined,
): Promise<{ rows: Records; counts: ChangeCounts }> {
  if (earlier === undefined)
    return { rows: through(labels, allAdded()), counts: { ...createChangeCounts(), added: countNodes(census) } };
  const { output, count } = await engine.run(changes(), [earlier, labels], { rowsOf: Change.row });
  const { added, removed, relabelled } = COUNTERS;
  return { rows: output, counts: { added: count(added), removed: count(removed), relabelled: count(relabelled) } };
}
