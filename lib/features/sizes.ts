// The census of labels whose algorithm does not count them: each label gets the number of its rows.
import { defineKinds, Graph } from "../blocks/kinds";
import { type CensusResult, KeyedCensus } from "../graph/census";
import { Id } from "../ids/id";
import { byKey, type Group } from "../steps/by-key";
import { readCensus, writeCensus } from "../steps/census";
import type { Engine, Records } from "../steps/engine";
import { defineStep, type Mapper, mapRecords, type Reducer } from "../steps/step";

const Kind = defineKinds("sizes", { rows: ["label", "count"] });

const MOST_COUNT: number = 2 ** 30;

const sizes = defineStep({
  name: "sizes",

  // Rows that repeat the label before them are added up at once, which spares the reducer of a giant component.
  map(task): Mapper {
    const out = task.out(Kind.rows);
    const [last, field] = [new Id(), new Id()];
    let count = 0;
    const flush = (): void => {
      if (count > 0) out.write(last, field.setSmall(count));
      count = 0;
    };
    const countRow = (_: Id, label: Id): void => {
      if (count === MOST_COUNT || !last.equals(label)) flush();
      if (count++ === 0) last.hold(label);
    };
    return { ...mapRecords(task, { [Graph.label]: countRow }), flush };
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
