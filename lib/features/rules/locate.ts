// Joins links with the labels of the plain labelling, so that all of a component's can meet in one reducer.
import { defineKinds, Graph } from "../../blocks/kinds";
import { flipScore, listRulesOfKeys, NO_RULE, type RuleSettings } from "../../formats/common/rule-settings";
import { BLANK, Id } from "../../ids/id";
import { byKey, type Group } from "../../steps/by-key";
import { defineStep, type Mapper, mapRecords, type Reducer } from "../../steps/step";
import { keyOf, Link } from "./links";
import { Strength } from "./strength";

const OfNode = defineKinds("locate", {
  label: ["node", "label"],
  together: ["node", "other"],
  apart: ["node", "pair"],
  value: ["record", "value"],
  edge: ["smaller", "larger"],
  scoredEdge: ["smaller", "larger", "rank"],
});

/** What a component has, in the order in which it is needed. */
export const OfComponent = defineKinds("component", {
  /** It is there if the component may break a rule. */
  broken: ["label"],
  member: ["label", "node"],
  held: ["label", "rule", "value", "record"],
  together: ["label", "a", "b"],
  apart: ["label", "pair", "node"],
  /** An edge from its smaller end, or a value with one of its records. Each comes once. */
  link: ["label", "strength", "a", "b"],
});

/** What belongs to a node that has no label among the input is dropped. */
export const locate = defineStep<RuleSettings>({
  name: "locate",

  map(task, settings): Mapper {
    const { isNatural, hasValues } = task;
    const links = task.out(hasValues ? OfNode.value : settings.bestScore ? OfNode.scoredEdge : OfNode.edge);
    const field = new Id();
    const addLink = (a: Id, b: Id, rank?: Id): void => {
      if (a.equals(b)) return;
      if (hasValues || a.compare(b, isNatural) < 0) links.write(a, b, rank);
      else links.write(b, a, rank);
    };
    return mapRecords(task, {
      [Graph.label]: task.out(OfNode.label),
      [Link.together]: task.out(OfNode.together),
      [Link.apart]: task.out(OfNode.apart),
      [Link.held]: links,
      [Graph.edge]: (a, b) => addLink(a, b),
      [Graph.scoredEdge]: (a, b, score) => addLink(a, b, field.setNumber(flipScore(settings, score.toNumber()))),
    });
  },

  reduce(task, settings): Reducer {
    const { held, together, apart, link } = OfComponent;
    const [helds, togethers, aparts, links] = [held, together, apart, link].map((kind) => task.out(kind));
    const rulesOfKeys = listRulesOfKeys(settings);
    const edgeKind = settings.bestScore ? OfNode.scoredEdge : OfNode.edge;
    const strength = new Strength(task.isNatural);
    const [label, last, field] = [new Id(), new Id(), new Id()];

    function addValues(record: Id, group: Group): void {
      const [, value] = group.fields;
      for (last.hold(BLANK); group.next(OfNode.value); last.hold(value)) {
        if (last.equals(value)) continue;
        const key = keyOf(value);
        if (rulesOfKeys[key] !== NO_RULE) helds.write(label, field.setSmall(rulesOfKeys[key]), value, record);
        if (key < settings.linkingKeys) links.write(label, strength.ofValue(value), value, record);
      }
    }

    // Of an edge's repeats, the best comes first.
    function addEdges(node: Id, group: Group): void {
      const [, other, rank] = group.fields;
      for (last.hold(BLANK); group.next(edgeKind); last.hold(other)) {
        if (last.isBlank) strength.begin(node);
        if (!last.equals(other))
          links.write(label, strength.ofEdge(settings.bestScore && rank.toNumber()), node, other);
      }
    }

    return byKey(task, (node, group): void => {
      if (!group.next(OfNode.label)) return;
      const [, second] = group.fields;
      label.hold(second);
      while (group.next(OfNode.together)) togethers.write(label, node, second);
      while (group.next(OfNode.apart)) aparts.write(label, second, node);
      (task.hasValues ? addValues : addEdges)(node, group);
    });
  },
});
