// Among records, a pair of `--together` links only if the input has both. So a deleted record does not come back.
import { defineKinds, Graph } from "../../blocks/kinds";
import { byKey } from "../../steps/by-key";
import { type Engine, type Records, through } from "../../steps/engine";
import { defineStep, type Mapper, mapRecords, type Reducer } from "../../steps/step";
import type { HashFilter } from "../hash-filter";
import { Link } from "./links";

const Kind = defineKinds("together", { record: ["record"], pair: ["a", "b"] });
const DROPPED = "PairsOfUnknownRecords";

/** Keeps the pairs whose first ID is a record, and turns them round. */
const checkFirsts = defineStep({
  name: "together",

  map(task): Mapper {
    const [records, pairs] = [task.out(Kind.record), task.out(Kind.pair)];
    return mapRecords(task, {
      [Graph.edge]: (record) => records.write(record),
      [Link.together]: pairs,
    });
  },

  reduce(task): Reducer {
    const pairs = task.out(Link.together);
    let dropped = 0;
    return byKey(
      task,
      (a, group): void => {
        const isRecord = group.next(Kind.record);
        while (group.next(Kind.pair))
          if (isRecord) pairs.write(group.fields[1], a);
          else dropped++;
      },
      { end: () => task.count(DROPPED, dropped) },
    );
  },
});

/** `ids` has all IDs of the pairs. */
export async function keepKnownPairs(
  engine: Engine,
  links: Records[],
  { records, ids }: { records: Records; ids: HashFilter },
): Promise<{ pairs: Records; dropped: number }> {
  const known = links.map((some) => through(some, ids.keep({ kind: Graph.edge, field: 0 })));
  const half = await engine.run(checkFirsts(), [...known, records]);
  const whole = await engine.run(checkFirsts(), [...known, half.output]);
  return { pairs: whole.output, dropped: half.count(DROPPED) + whole.count(DROPPED) };
}
