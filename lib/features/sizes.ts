// The census of labels whose algorithm does not count them: each label gets the number of its rows.
import { defineKinds, Graph } from "../blocks/kinds";
import { type CensusResult, KeyedCensus } from "../graph/census";
import type { Id } from "../ids/id";
import { byKey, type Group } from "../steps/by-key";
import { readCensus, writeCensus } from "../steps/census";
import type { Engine, Records } from "../steps/engine";
import { RepeatCounter } from "../steps/repeats";
import { defineStep, type Mapper, mapRecords, type Reducer } from "../steps/step";

const Kind = defineKinds("sizes", { rows: ["label", "count"] });

const sizes = defineStep({
  name: "sizes",

  map(task): Mapper {
    const rows = new RepeatCounter(task.out(Kind.rows));
    return { ...mapRecords(task, { [Graph.label]: (_, label) => rows.add(label) }), flush: () => rows.flush() };
  },

  reduce(task): Reducer {
    const census = new KeyedCensus(task.order);
    function reduce(label: Id, group: Group): void {
      let size = 0;
      while (group.next(Kind.rows)) size += group.fields[1].toNumber();
      census.addLabel(label, size);
    }
    return byKey(task, reduce, { end: () => writeCensus(census.withIds(), task.last) });
  },
});

export async function countLabels(engine: Engine, labels: Records): Promise<CensusResult> {
  const { output } = await engine.run(sizes(), [labels]);
  return readCensus(engine.read(output), engine.order);
}
