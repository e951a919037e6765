// Reduce, for each of the jobs that find entities (lib/generation/entity-steps.ts).
import { EntityMaker, type EntitySeed } from "../lib/generation/entity";
import { type Group, STEPS, StepCounter, type StepName } from "../lib/generation/entity-steps";
import { createEventCounts } from "../lib/generation/tables";
import { GenerationSetting, readSetting } from "../lib/task/generation-settings";
import { type LineSteps, runLineTask } from "../lib/task/line-task";
import { UNSORTED } from "../lib/task/report";
import { readShipped } from "../lib/task/shipped";

runLineTask("reduce", ({ order, writer, counters }): LineSteps => {
  Object.assign(counters, createEventCounts(), { [StepCounter.live]: 0 });
  const seed: EntitySeed = JSON.parse(readShipped(readSetting(GenerationSetting.seed)).toString());
  const open = STEPS[readSetting(GenerationSetting.step) as StepName].reduce(
    { order, emit: (...cells) => writer.text(cells.join("\t")).endRow(), count: (name) => void counters[name]++ },
    new EntityMaker(seed),
  );
  let [lastKey, lastPlace] = ["", ""];
  let group: Group | undefined;
  return {
    line(text: string): void {
      const cells = text.split("\t");
      const next = cells.shift() as string;
      if (next < lastKey || (next === lastKey && cells[0] < lastPlace)) throw new Error(UNSORTED);
      if (group === undefined || next !== lastKey) {
        group?.close?.();
        group = open(next);
      }
      [lastKey, lastPlace] = [next, cells[0]];
      group.row(cells);
    },
    end: () => group?.close?.(),
  };
});
