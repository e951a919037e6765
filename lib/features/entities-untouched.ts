// Keeps the components that no change has touched out of the entities' shuffles. Mappers are shipped a bit for the hash of
// each touched label. A component that shares such a bit by chance is shuffled with the others, and comes out as it was.
import { eachRecord } from "../blocks/block";
import { defineKinds } from "../blocks/kinds";
import { Id } from "../ids/id";
import { type Engine, type Records, through } from "../steps/engine";
import { defineStep, type Mapper, mapRecords } from "../steps/step";
import { Change, type Changes } from "./changes";
import { HashFilter } from "./hash-filter";

const Kind = defineKinds("touched", { hash: ["hash"] });

/** Nothing is set aside if more than this share of the nodes has changed, or more than this many. */
const MOST_CHANGED = { share: 1 / 4, count: 2 ** 22 };

const listTouched = defineStep({
  name: "entities-touched",
  map(task): Mapper {
    const [hashes, field] = [task.out(Kind.hash), new Id()];
    return mapRecords(task, {
      [Change.moved](_node, before, after): void {
        hashes.write(field.setSmall(before.hash()));
        hashes.write(field.setSmall(after.hash()));
      },
    });
  },
});

/** Each untouched node is a record of `Change.stayed`. `nodes` counts those of the new generation. */
export async function setUntouchedAside(
  engine: Engine,
  { rows, counts }: Changes,
  nodes: number,
): Promise<{ touched: Records[]; untouched?: Records }> {
  const changed = counts.added + counts.removed + counts.relabelled;
  if (changed === 0) return { touched: [], untouched: rows };
  if (changed > Math.min(MOST_CHANGED.count, MOST_CHANGED.share * nodes)) return { touched: [rows] };
  const labels = new HashFilter(engine, 2 * changed);
  const mark = eachRecord((hash) => labels.add(hash.toNumber()));
  for await (const block of engine.read((await engine.run(listTouched(), [rows])).output)) mark(block);
  const tested = { kind: Change.stayed, field: 1 };
  const touched = through(rows, labels.keep({ ...tested, passed: Change.moved }));
  return { touched: [touched], untouched: through(rows, labels.drop(tested)) };
}
