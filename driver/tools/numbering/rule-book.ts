// What the rules forbid, said plainly of groups of nodes. It shares no code with the steps, whose faults it is there to catch.
import { countOf, quote } from "../../../lib/base/text";
import { nameOfRule, numberOfRule, type RuleSettings } from "../../../lib/formats/common/rule-settings";
import { toBytes } from "../../../lib/formats/text/layout";
import { readValueNode } from "../../../lib/ids/value-node";
import type { PairPlaces } from "../../input/listed-pairs";
import { type ListedIds, type Neighbours, NONE, textOf } from "./listed-ids";

/** The pairs of a file, as the numbers of their two ends. */
export interface NumberedPairs {
  ends: number[];
  places?: PairPlaces;
}

/**
 * How a group breaks a rule. For `--at-most-one`, `a` and `b` are two of its values or nodes. For `--apart`, `a` is the
 * pair's number, and for `--split-above` the group's size.
 */
export interface Breach {
  rule: number;
  a: number;
  b: number;
}

/** One name of `--at-most-one`. A group may hold only what one of its nodes holds by itself. */
export class Holdings {
  /** For each node, the thing that it holds, or `NONE`. If it holds several, this is one of them. */
  private readonly first: Int32Array;
  private readonly several: Map<number, Set<number>> = new Map();
  isEmpty = true;

  constructor(count: number) {
    this.first = new Int32Array(count).fill(NONE);
  }

  add(node: number, thing: number): void {
    const first = this.first[node];
    this.isEmpty = false;
    if (first === NONE) this.first[node] = thing;
    else if (first !== thing) this.several.set(node, (this.several.get(node) ?? new Set([first])).add(thing));
  }

  /** The one of two nodes that holds more. The first may be `NONE`. */
  pickWider(a: number, b: number): number {
    return a !== NONE && this.countOf(a) >= this.countOf(b) ? a : b;
  }

  /** A thing that `node` holds and `widest` does not, with one that `widest` does. */
  findStray(node: number, widest: number): [number, number] | undefined {
    const { first, several } = this;
    if (first[node] === NONE || (several.size === 0 && first[node] === first[widest])) return undefined;
    const isStray = (thing: number): boolean => thing !== first[widest] && !several.get(widest)?.has(thing);
    const stray = [...(several.get(node) ?? [first[node]])].find(isStray);
    return stray === undefined ? undefined : [first[widest], stray];
  }

  private countOf(node: number): number {
    return this.first[node] === NONE ? 0 : (this.several.get(node)?.size ?? 1);
  }
}

export class RuleBook {
  readonly holdings: Holdings[];

  /** `keys` has the key of each ID that is a value. */
  constructor(
    readonly settings: RuleSettings,
    readonly apart: NumberedPairs,
    private readonly ids: ListedIds,
    { keys, neighbours, isNode }: { keys: Int16Array; neighbours?: Neighbours; isNode(id: number): boolean },
  ) {
    const { atMostOne } = settings;
    ids.budget.spend(12 * atMostOne.length * ids.count);
    const holdings = atMostOne.map(() => new Holdings(ids.count));
    const ruleOfKind = new Map(atMostOne.flatMap(({ name, key }, rule) => (key === undefined ? [[name, rule]] : [])));
    const ruleOfKey = new Map(atMostOne.map(({ key }, rule) => [key, rule]));
    for (let id = 0; id < ids.count; id++) {
      const ofKey = holdings[ruleOfKey.get(keys[id]) ?? NONE];
      for (const record of (ofKey && neighbours?.of(id)) ?? []) ofKey.add(record, id);
      if (ruleOfKind.size === 0 || keys[id] !== NONE || !isNode(id)) continue;
      const text = textOf(ids, id);
      holdings[ruleOfKind.get(text.slice(0, Math.max(0, text.indexOf(":")))) ?? NONE]?.add(id, id);
    }
    this.holdings = holdings;
  }

  /** For each group, its node that holds the most. `groupOf` gives a number below the count of IDs, or `NONE` for no node. */
  findWidest(holdings: Holdings, groupOf: (id: number) => number): Int32Array {
    const widest = new Int32Array(this.ids.count).fill(NONE);
    for (let id = 0; id < widest.length; id++)
      if (groupOf(id) !== NONE) widest[groupOf(id)] = holdings.pickWider(widest[groupOf(id)], id);
    return widest;
  }

  /** Yields the breaches of some groups, each with two nodes of its group. */
  *findBreaches(groupOf: (id: number) => number): Generator<[Breach, number, number]> {
    const { settings, apart } = this;
    const { count } = this.ids;
    for (const [rule, holdings] of this.holdings.entries()) {
      const widest = this.findWidest(holdings, groupOf);
      for (let id = 0; id < count; id++) {
        const stray = groupOf(id) === NONE ? undefined : holdings.findStray(id, widest[groupOf(id)]);
        if (stray) yield [{ rule, a: stray[0], b: stray[1] }, widest[groupOf(id)], id];
      }
    }
    for (let pair = 0; 2 * pair < apart.ends.length; pair++) {
      const [a, b] = [apart.ends[2 * pair], apart.ends[2 * pair + 1]];
      if (groupOf(a) !== NONE && groupOf(a) === groupOf(b))
        yield [{ rule: numberOfRule(settings, "apart"), a: pair, b: NONE }, a, b];
    }
    if (settings.splitAbove === undefined) return;
    const [sizes, firsts] = [new Int32Array(count), new Int32Array(count)];
    for (let id = 0; id < count; id++) if (groupOf(id) !== NONE && sizes[groupOf(id)]++ === 0) firsts[groupOf(id)] = id;
    for (let id = 0; id < count; id++) {
      const group = groupOf(id);
      if (group === NONE || sizes[group] <= settings.splitAbove || id === firsts[group]) continue;
      yield [{ rule: numberOfRule(settings, "split-above"), a: sizes[group], b: NONE }, firsts[group], id];
      sizes[group] = 0;
    }
  }

  /** The rule as an option, such as `--at-most-one user`. */
  nameOf(rule: number): string {
    const { atMostOne, splitAbove } = this.settings;
    const name = nameOfRule(this.settings, rule);
    if (name === "at-most-one") return `--${name} ${toBytes(atMostOne[rule].name)}`;
    return name === "split-above" ? `--${name} ${splitAbove}` : `--${name}`;
  }

  /** What a group that has the breach holds, as in `the values "u1" and "u2"`. */
  describe({ rule, a, b }: Breach): string {
    const { settings, apart, ids } = this;
    const name = nameOfRule(settings, rule);
    const show = (id: number): string => quote(toBytes(textOf(ids, id)));
    if (name === "split-above") return countOf(a, settings.keyNames ? "record" : "node");
    if (name === "apart")
      return `${show(apart.ends[2 * a])} and ${show(apart.ends[2 * a + 1])} of ${apart.places?.of(a)}`;
    if (settings.atMostOne[rule].key === undefined) return `${show(a)} and ${show(b)}`;
    const [first, second] = [a, b].map((id) => quote(toBytes(readValueNode(textOf(ids, id)).parts.join("+")))).sort();
    return `the values ${first} and ${second}`;
  }
}
