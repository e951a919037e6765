// Takes the links of each broken component again, strongest first, and cuts those that would break a rule. A reducer holds
// the nodes of one component at a time. The labels of all other components pass through it, to be counted.
import type { Channel } from "../../blocks/channel";
import { createFields, defineKinds, Graph } from "../../blocks/kinds";
import { NO_RULE, numberOfRule, type RuleSettings } from "../../formats/common/rule-settings";
import { KeyedCensus } from "../../graph/census";
import { shareOf } from "../../graph/table-memory";
import { addPair, Id } from "../../ids/id";
import { PairBatch } from "../../ids/pair-batch";
import { byKey, type Group } from "../../steps/by-key";
import { writeCensus } from "../../steps/census";
import { ANY_ORDER } from "../../steps/record-order";
import { defineStep, type Mapper, mapRecords, type Reducer, shuffle } from "../../steps/step";
import type { Task } from "../../steps/task";
import { OfComponent } from "./locate";
import { Parts } from "./parts";
import { compareLinks, STRENGTH_WORDS } from "./strength";

/** A link that a rule has cut. */
export const Cut = defineKinds("cuts", { edge: ["smaller", "larger", "rule"], value: ["value", "rule"] });

/** What the driver is told, besides the census. */
export const Outcome = defineKinds("outcome", {
  cuts: ["rule", "count"],
  tooLarge: ["label", "size"],
  /** The pairs of `--together` put `a` and `b` in a component that breaks the rule. `pair` is for `--apart`. */
  contradiction: ["rule", "a", "b", "pair"],
});

/** Of a task's memory. The nodes have the rest. */
const SORT_SHARE = 0.25;

interface RetakeSettings extends RuleSettings {
  listsCuts: boolean;
}

class Retaker {
  private readonly census: KeyedCensus;
  private readonly cutsByRule: Map<number, number> = new Map();
  private readonly labels: Channel;
  private readonly cuts: Channel;
  private readonly tooLarge: Channel;
  private readonly contradictions: Channel;
  private made: Parts | undefined;
  private hasRoom = true;
  /** The rule and the number of the value whose records are in `holders`. */
  private rule = 0;
  private value = 0;
  private readonly ids: Id[] = createFields();
  private readonly last: Id = new Id();

  private readonly members: PairBatch = new PairBatch((batch): void => {
    this.hasRoom &&= this.parts.addNodes(batch);
  });
  private readonly holders: PairBatch = this.openBatch(1, (record) => this.parts.hold(record, this.rule, this.value));
  private readonly forced: PairBatch = this.openBatch(2, (a, b) => this.parts.force(a, b));
  private readonly sharers: PairBatch = this.openBatch(1, (record) => this.parts.offer(record));
  private readonly edges: PairBatch = this.openBatch(2, (a, b) => this.takeEdge(a, b));
  private readonly one: PairBatch = new PairBatch((): void => {});

  constructor(
    private readonly task: Task,
    private readonly settings: RetakeSettings,
  ) {
    this.census = new KeyedCensus(task.order);
    this.labels = task.out(Graph.label);
    this.cuts = task.out(task.hasValues ? Cut.value : Cut.edge);
    this.tooLarge = task.out(Outcome.tooLarge);
    this.contradictions = task.out(Outcome.contradiction);
  }

  reduce(label: Id, group: Group): void {
    if (!group.next(OfComponent.broken)) this.passOn(label, group);
    else if (this.addMembers(label, group)) {
      this.addHoldings(group);
      if (!this.addTogether(group) || !this.addApart(group)) return;
      if (this.task.hasValues) this.takeValues(group);
      else this.takeEdges(group);
      this.parts.forEachNode(this.writeLabel);
    }
  }

  end(): void {
    const out = this.task.out(Outcome.cuts);
    for (const [rule, count] of this.cutsByRule) out.write(this.ids[0].setSmall(rule), this.ids[1].setNumber(count));
    writeCensus(this.census.withIds(), this.task.next);
  }

  /** Its table is reserved only in a task that has a broken component. */
  private get parts(): Parts {
    this.made ??= new Parts(this.settings, shareOf(this.task.limits, 1 - SORT_SHARE), this.task.order);
    return this.made;
  }

  /** A batch of IDs whose nodes are visited one by one, or in pairs. */
  private openBatch(width: 1 | 2, visit: (a: number, b: number) => void): PairBatch {
    return new PairBatch((batch): void => {
      this.parts.lookUp(batch);
      for (let i = 0; i < batch.refCount; i += width) visit(batch.refs[i], batch.refs[i + width - 1]);
    });
  }

  private passOn(label: Id, group: Group): void {
    let size = 0;
    for (; group.next(OfComponent.member); size++) this.labels.write(group.fields[1], label);
    if (size > 0) this.census.addLabel(label, size);
  }

  private addMembers(label: Id, group: Group): boolean {
    let size = 0;
    this.parts.begin();
    this.hasRoom = true;
    for (; group.next(OfComponent.member); size++) addOne(this.members, group.fields[1]);
    this.members.flush();
    if (!this.hasRoom) this.tooLarge.write(label, this.ids[0].setNumber(size));
    return this.hasRoom;
  }

  private addHoldings(group: Group): void {
    const [, rule, value, record] = group.fields;
    for (this.value = 0; group.next(OfComponent.held); addOne(this.holders, record)) {
      if (this.value > 0 && this.last.equals(value)) continue;
      this.holders.flush();
      this.last.hold(value);
      this.rule = rule.toNumber();
      this.value++;
    }
    this.holders.flush();
  }

  /** False after a contradiction. */
  private addTogether(group: Group): boolean {
    let pairs = 0;
    for (; group.next(OfComponent.together); pairs++) addPair(this.forced, group.fields[1], group.fields[2]);
    this.forced.flush();
    const broken = pairs > 0 ? this.parts.settleForced() : undefined;
    if (broken) this.contradict(...broken, 0);
    return broken === undefined;
  }

  /** The same. A pair comes as two records in a row, unless one of its IDs is in another component. */
  private addApart(group: Group): boolean {
    const { one, parts } = this;
    const [, pair, node] = group.fields;
    for (let last = -1; group.next(OfComponent.apart); last = pair.toNumber()) {
      if (pair.toNumber() !== last) one.clear();
      node.addTo(one);
      if (one.refCount < 2) continue;
      parts.lookUp(one);
      if (parts.keepApart(one.refs[0], one.refs[1])) continue;
      this.contradict(numberOfRule(this.settings, "apart"), one.refs[0], one.refs[1], last);
      return false;
    }
    return true;
  }

  private contradict(rule: number, a: number, b: number, pair: number): void {
    const { parts, ids } = this;
    this.contradictions.write(
      ids[0].setSmall(rule),
      parts.load(a, ids[1]),
      parts.load(b, ids[2]),
      ids[3].setSmall(pair),
    );
  }

  private takeEdges(group: Group): void {
    while (group.next(OfComponent.link)) addPair(this.edges, group.fields[2], group.fields[3]);
    this.edges.flush();
  }

  private takeEdge(a: number, b: number): void {
    const { parts, ids } = this;
    parts.offer(a);
    parts.offer(b);
    const rule = this.decide();
    if (rule !== NO_RULE && this.settings.listsCuts)
      this.cuts.write(parts.load(a, ids[0]), parts.load(b, ids[1]), ids[2].setSmall(rule));
  }

  private takeValues(group: Group): void {
    const { last, sharers } = this;
    const [, , value, record] = group.fields;
    for (let hasMore = group.next(OfComponent.link); hasMore; ) {
      let records = 0;
      for (last.hold(value); hasMore && last.equals(value); hasMore = group.next(OfComponent.link), records++)
        addOne(sharers, record);
      if (records === 1) sharers.clear();
      sharers.flush();
      const rule = this.decide();
      if (rule !== NO_RULE && this.settings.listsCuts) this.cuts.write(last, this.ids[0].setSmall(rule));
    }
  }

  private decide(): number {
    const rule = this.parts.decide();
    if (rule !== NO_RULE) this.cutsByRule.set(rule, (this.cutsByRule.get(rule) ?? 0) + 1);
    return rule;
  }

  private readonly writeLabel = (node: number, root: number, size: number): void => {
    const { parts, ids } = this;
    this.labels.write(parts.load(node, ids[0]), parts.load(root, ids[1]));
    if (node === root) this.census.addLabel(ids[1], size);
  };
}

function addOne(batch: PairBatch, id: Id): void {
  id.addTo(batch);
  batch.endPair();
}

export const retake = defineStep<RetakeSettings>({
  name: "retake",

  map(task): Mapper {
    const { member, ...others } = OfComponent;
    const members = task.out(member);
    return mapRecords(task, {
      ...shuffle(task, ...Object.values(others)),
      [Graph.label]: (node, label) => members.write(label, node),
    });
  },

  reduce(task, settings): Reducer {
    const retaker = new Retaker(task, settings);
    return byKey(task, (label, group) => retaker.reduce(label, group), {
      comparisons: {
        [OfComponent.member]: ANY_ORDER,
        [OfComponent.link]: compareLinks(task.hasValues, task.isNatural),
      },
      wordsBeforeComparison: STRENGTH_WORDS,
      memoryShare: SORT_SHARE,
      end: () => retaker.end(),
    });
  },
});
