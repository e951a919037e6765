// `--label-by`: each component is labelled with its best record. One shuffle joins the labels with the records' values, and
// a second brings each component's members together.
import { defineKinds, Graph } from "../blocks/kinds";
import type { Ranking } from "../formats/common/rule-settings";
import { compareRanks, type Rank, readRank } from "../formats/values/rank";
import { KeyedCensus } from "../graph/census";
import { Id } from "../ids/id";
import { readValueNode } from "../ids/value-node";
import { byKey, type Group } from "../steps/by-key";
import { CENSUS_KINDS, readCensus, writeCensus } from "../steps/census";
import { only, through } from "../steps/engine";
import { defineStep, mapRecords, type Reducer, shuffle } from "../steps/step";
import type { Labelled, LinkFeature } from "./feature";
import { Link } from "./rules/links";

const Kind = defineKinds("label-by", {
  label: ["record", "label"],
  value: ["record", "value"],
  candidate: ["label", "record", "value"],
  member: ["label", "record"],
});

const UNCLEAR = "UnclearRanks";

const listCandidates = defineStep({
  name: "candidates",

  map: (task) => mapRecords(task, { [Graph.label]: task.out(Kind.label), [Link.ranked]: task.out(Kind.value) }),

  reduce(task): Reducer {
    const [candidates, members] = [task.out(Kind.candidate), task.out(Kind.member)];
    const label = new Id();
    return byKey(task, (record, group): void => {
      if (!group.next(Kind.label)) return;
      members.write(label.hold(group.fields[1]), record);
      while (group.next(Kind.value)) candidates.write(label, record, group.fields[1]);
    });
  },
});

const chooseLabels = defineStep<Ranking>({
  name: "label-by",

  map: (task) => mapRecords(task, shuffle(task, Kind.candidate, Kind.member)),

  reduce(task, { isLeast, dateOrder }): Reducer {
    const labels = task.out(Graph.label);
    const census = new KeyedCensus(task.order);
    const best = new Id();
    let unclear = 0;
    function reduce(smallest: Id, group: Group): void {
      const [, record, value] = group.fields;
      let bestRank: Rank | undefined;
      for (best.hold(smallest); group.next(Kind.candidate); ) {
        const rank = readRank(readValueNode(value.toString()).parts[0], dateOrder);
        if (rank.isUnclear) unclear++;
        if (bestRank && (compareRanks(rank, bestRank, isLeast) || record.compare(best, task.isNatural)) >= 0) continue;
        bestRank = rank;
        best.hold(record);
      }
      let size = 0;
      for (; group.next(Kind.member); size++) labels.write(record, best);
      census.addLabel(best, size);
    }
    function end(): void {
      task.count(UNCLEAR, unclear);
      writeCensus(census.withIds(), task.next);
    }
    return byKey(task, reduce, { end });
  },
});

export const LABEL_BY: LinkFeature = {
  findFlag: ({ labelBy }) => (labelBy === undefined ? undefined : "--label-by"),
  canSplit: true,
  wrap:
    (engine, { rules }, label) =>
    async (links, { after = [] }): Promise<Labelled> => {
      const labelled = await label(links, {});
      const candidates = await engine.run(listCandidates(), [labelled.labels, ...links]);
      const { output, count } = await engine.run(chooseLabels(rules?.settings.ranking as Ranking), [candidates.output]);
      await engine.free(candidates.output);
      return {
        ...labelled,
        labels: through(output, only([Graph.label]), ...after),
        census: await readCensus(engine.read(output, CENSUS_KINDS), engine.order),
        unclearRanks: count(UNCLEAR),
      };
    },
};
