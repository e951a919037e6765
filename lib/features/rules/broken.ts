// Finds the components of a plain labelling that may break a rule. It shuffles only what the rules count.
import { eachRecord, type VisitRecord } from "../../blocks/block";
import { defineKinds, Graph, type Kind } from "../../blocks/kinds";
import { listRulesOfKeys, NO_RULE, numberOfRule, type RuleSettings } from "../../formats/common/rule-settings";
import { BLANK, Id } from "../../ids/id";
import { byKey, type Group } from "../../steps/by-key";
import type { Engine, Records } from "../../steps/engine";
import { RepeatCounter } from "../../steps/repeats";
import { defineStep, type Mapper, mapRecords, type Reducer } from "../../steps/step";
import { HashFilter } from "../hash-filter";
import { KindFinder } from "./kind-finder";
import { keyOf } from "./links";
import { OfComponent } from "./locate";

const Mark = defineKinds("broken", {
  nodes: ["label", "count"],
  /** A node or a value that a rule counts, and that no other mark stands for. */
  one: ["label", "rule"],
  /** A value that may have several marks. */
  some: ["label", "rule", "value"],
  apart: ["label", "pair"],
  /** For the driver: some component has a mark of this rule. */
  seen: ["rule"],
});

const BROKEN = "BrokenComponents";

const findMarks = defineStep<RuleSettings>({
  name: "broken",

  map(task, settings): Mapper {
    const nodes = new RepeatCounter(task.out(Mark.nodes));
    const [ones, somes, aparts] = [Mark.one, Mark.some, Mark.apart].map((kind) => task.out(kind));
    const rulesOfKeys = listRulesOfKeys(settings);
    const kinds = new KindFinder(settings);
    const field = new Id();
    const mark = (label: Id, rule: number): void =>
      rule === NO_RULE ? undefined : ones.write(label, field.setSmall(rule));
    const visitors: Record<Kind, VisitRecord> = {
      [Graph.valueLabel]: (value, label) => mark(label, rulesOfKeys[keyOf(value)]),
      [OfComponent.held]: (label, rule, value) => somes.write(label, rule, value),
      [OfComponent.apart]: (label, pair) => aparts.write(label, pair),
    };
    const countsNodes = settings.splitAbove !== undefined;
    if (countsNodes || !kinds.isEmpty)
      visitors[Graph.label] = (node, label): void => {
        mark(label, kinds.findRule(node));
        if (countsNodes) nodes.add(label);
      };
    return { ...mapRecords(task, visitors), flush: () => nodes.flush() };
  },

  reduce(task, settings): Reducer {
    const { splitAbove = Number.POSITIVE_INFINITY } = settings;
    const apartRule = numberOfRule(settings, "apart");
    const [broken, seen] = [task.out(OfComponent.broken), task.out(Mark.seen)];
    const isSeen = new Uint8Array(apartRule + 1);
    const lastValue = new Id();
    let count = 0;

    /** Whether two marks of a kind have one number, and differ in their values if they have any. */
    function hasTwo(group: Group, kind: Kind): boolean {
      const [, field, value] = group.fields;
      let found = false;
      for (let last = -1; group.next(kind); last = field.toNumber()) {
        isSeen[kind === Mark.apart ? apartRule : field.toNumber()] = 1;
        found ||= field.toNumber() === last && !(kind === Mark.some && lastValue.equals(value));
        lastValue.hold(kind === Mark.some ? value : BLANK);
      }
      return found;
    }

    function reduce(label: Id, group: Group): void {
      let size = 0;
      while (group.next(Mark.nodes)) size += group.fields[1].toNumber();
      // All marks are read, for `isSeen`.
      const twos = +hasTwo(group, Mark.one) + +hasTwo(group, Mark.some) + +hasTwo(group, Mark.apart);
      if (size <= splitAbove && twos === 0) return;
      broken.write(label);
      count++;
    }

    function end(): void {
      for (const [rule, is] of isSeen.entries()) if (is) seen.write(new Id().setSmall(rule));
      task.count(BROKEN, count);
    }
    return byKey(task, reduce, { end });
  },
});

export interface Broken {
  /** Absent if there are none. Each is an `OfComponent.broken`. */
  found?: { records: Records; labels: HashFilter };
  /** The rules of `--at-most-one` and `--apart` that apply to any node or value. */
  seen: Set<number>;
}

/** `inputs` are the labels, and what `locate` has made of the values that link nothing and of the pairs of `--apart`. */
export async function findBroken(engine: Engine, inputs: Records[], settings: RuleSettings): Promise<Broken> {
  const { output, count } = await engine.run(findMarks(settings), inputs);
  const labels = new HashFilter(engine, count(BROKEN));
  const seen = new Set<number>();
  const addLabels = eachRecord((label) => labels.add(label.hash()));
  const addRules = eachRecord((rule) => void seen.add(rule.toNumber()));
  for await (const block of engine.read(output)) (block.kind === Mark.seen ? addRules : addLabels)(block);
  return { found: count(BROKEN) > 0 ? { records: output, labels } : undefined, seen };
}
