// A generation's `_values`: each value of a key, with the label of the records that have it.
import { defineKinds, Graph } from "../blocks/kinds";
import { findRuleFlag } from "../formats/common/rule-settings";
import { BLANK, Id } from "../ids/id";
import { byKey } from "../steps/by-key";
import { type Engine, only, type Records, through } from "../steps/engine";
import { defineStep, type Mapper, mapRecords, type Reducer } from "../steps/step";
import type { FeatureOptions, Labelled } from "./feature";

const Kind = defineKinds("value-labels", { label: ["record", "label"], value: ["record", "value"] });

const labelValues = defineStep({
  name: "values",

  map(task): Mapper {
    const [labels, values] = [task.out(Kind.label), task.out(Kind.value)];
    return mapRecords(task, {
      [Graph.label]: labels,
      [Graph.edge]: (record, value) => (task.isValue(value) ? values.write(record, value) : undefined),
    });
  },

  reduce(task): Reducer {
    const rows = task.out(Graph.valueLabel);
    const [label, last] = [new Id(), new Id()];
    return byKey(task, (_, group): void => {
      const [, field] = group.fields;
      if (!group.next(Kind.label)) throw new Error("a record has no label.");
      label.hold(field);
      for (last.hold(BLANK); group.next(Kind.value); last.hold(field))
        if (!last.equals(field)) rows.write(field, label);
    });
  },
});

/**
 * A plain labelling has labelled the values too. A rule may cut a value, which then lies in several components, so under
 * rules a value gets a row for each of its records.
 */
export async function listValueLabels(
  engine: Engine,
  { labels, edges }: Labelled,
  options: FeatureOptions,
): Promise<Records> {
  if (findRuleFlag(options) === undefined) return through(labels, only([Graph.valueLabel]));
  return (await engine.run(labelValues(), [labels, ...edges], { rowsOf: Graph.valueLabel })).output;
}
