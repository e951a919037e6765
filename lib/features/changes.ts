// A refresh's `_changes`: a row `node, old label, new label` wherever the two differ, with an empty cell for none.
// For a generation with entities, each node's earlier entity goes along, and the nodes that stay are listed too.
import type { Channel } from "../blocks/channel";
import { defineKinds, Graph, type Kind } from "../blocks/kinds";
import { countNodes } from "../graph/census";
import { BLANK, Id } from "../ids/id";
import { type ChangeCounts, createChangeCounts } from "../rows/changes";
import { byKey, type Group } from "../steps/by-key";
import { type Engine, type Labelling, type Records, type StepResult, through } from "../steps/engine";
import { defineStep, type Mapper, mapRecords, type Reducer } from "../steps/step";

export const Change = defineKinds("changes", {
  before: ["node", "label"],
  beforeWithEntity: ["node", "label", "entity"],
  /** A row of `--seed-ids`. */
  seed: ["node", "entity"],
  after: ["node", "label"],
  row: ["node", "before", "after"],
  moved: ["node", "before", "after", "entity"],
  stayed: ["node", "label", "entity"],
  seededTwice: ["node", "entity", "other"],
});

const COUNTERS = { added: "NodesAdded", removed: "NodesRemoved", relabelled: "NodesRelabelled" } as const;
const SEEDED_TWICE = "NodesSeededTwice";

/** Takes each node of either generation once, and writes and counts what has become of it. */
export class ChangeWriter {
  private readonly counts: ChangeCounts = createChangeCounts();
  private readonly changed: Channel;
  private readonly stayed: Channel | undefined;

  constructor(open: (kind: Kind) => Channel, hasEntities: boolean) {
    this.changed = open(hasEntities ? Change.moved : Change.row);
    this.stayed = hasEntities ? open(Change.stayed) : undefined;
  }

  keep(node: Id, label: Id, entity: Id): void {
    this.stayed?.write(node, label, entity);
  }

  /** Both labels are blank for a node that only the seeds have. */
  move(node: Id, before: Id, after: Id, entity: Id): void {
    const { counts } = this;
    if (before.isBlank) counts.added += after.isBlank ? 0 : 1;
    else if (after.isBlank) counts.removed++;
    else counts.relabelled++;
    this.changed.write(node, before, after, this.stayed && entity);
  }

  report(count: (counter: string, amount: number) => void): void {
    for (const [name, counter] of Object.entries(COUNTERS)) count(counter, this.counts[name as keyof ChangeCounts]);
  }
}

const allAdded = defineStep({
  name: "added",
  map(task): Mapper {
    const rows = task.out(Change.row);
    return mapRecords(task, { [Graph.label]: (node, label) => rows.write(node, BLANK, label) });
  },
});

const changes = defineStep<{ hasEntities: boolean }>({
  name: "changes",

  map(task, { hasEntities }): Mapper {
    const [before, seeds] = hasEntities
      ? [task.out(Change.beforeWithEntity), task.out(Change.seed)]
      : [task.out(Change.before)];
    return mapRecords(task, {
      [Change.before]: (node, label) => before.write(node, label, hasEntities ? BLANK : undefined),
      [Change.beforeWithEntity]: before,
      [Change.seed]: (node, entity) => seeds?.write(node, entity),
      [Graph.label]: task.out(Change.after),
    });
  },

  reduce(task, { hasEntities }): Reducer {
    const out = new ChangeWriter((kind) => task.out(kind), hasEntities);
    const conflicts = task.out(Change.seededTwice);
    const earlier = hasEntities ? Change.beforeWithEntity : Change.before;
    const [heldLabel, heldEntity] = [new Id(), new Id()];
    let seededTwice = 0;
    function reduce(node: Id, group: Group): void {
      const [, second, third] = group.fields;
      const before = group.next(earlier) ? heldLabel.hold(second) : BLANK;
      let entity = hasEntities && !before.isBlank ? heldEntity.hold(third) : BLANK;
      if (group.next(earlier)) throw new Error("a node has two labels in one generation.");
      while (hasEntities && group.next(Change.seed)) {
        if (entity.isBlank) entity = heldEntity.hold(second);
        else if (!entity.equals(second) && seededTwice++ === 0) conflicts.write(node, entity, second);
      }
      const after = group.next(Change.after) ? second : BLANK;
      if (after.isBlank || !before.equals(after)) out.move(node, before, after, entity);
      else out.keep(node, after, entity);
    }
    const end = (): void => {
      out.report(task.count);
      task.count(SEEDED_TWICE, seededTwice);
    };
    return byKey(task, reduce, { end });
  },
});

export interface Changes {
  rows: Records;
  counts: ChangeCounts;
  /** Whether there are records of `Change.seededTwice` among the rows. */
  hasConflicts?: boolean;
}

export interface Earlier {
  /** The rows of the generation before, as `Change.before` or `Change.beforeWithEntity`. */
  labels?: Records;
  /** Records of `Change.seed`. */
  seeds?: Records;
}

/** The rows are records of `Change.row` or, with `hasEntities`, of `Change.moved` and `Change.stayed`. */
export async function compareLabels(
  engine: Engine,
  labels: Records,
  earlier: Earlier,
  hasEntities: boolean,
): Promise<Changes> {
  const inputs = [earlier.labels ?? [], earlier.seeds ?? [], labels].flat();
  const { output, count }: StepResult =
    (earlier.labels && !earlier.seeds && (await engine.lookUpChanges?.(labels, earlier.labels, hasEntities))) ||
    (await engine.run(changes({ hasEntities }), inputs, { rowsOf: hasEntities ? undefined : Change.row }));
  const { added, removed, relabelled } = COUNTERS;
  const counts = { added: count(added), removed: count(removed), relabelled: count(relabelled) };
  return { rows: output, counts, hasConflicts: count(SEEDED_TWICE) > 0 };
}

/** `earlier` are the labels of the generation before, as records of `Change.before`. */
export async function findChanges(
  engine: Engine,
  { labels, census }: Labelling,
  earlier: Records | undefined,
): Promise<Changes> {
  if (earlier) return compareLabels(engine, labels, { labels: earlier }, false);
  return { rows: through(labels, allAdded()), counts: { ...createChangeCounts(), added: countNodes(census) } };
}
