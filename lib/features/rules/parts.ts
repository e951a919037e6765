// The parts into which the rules cut one component. At first each node is a part, and a link joins parts if the result
// breaks no rule. This is Kruskal's algorithm with a test at each union, so the links need no memory.
import { MiB } from "../../base/bytes";
import { NO_RULE, numberOfRule, type RuleSettings } from "../../formats/common/rule-settings";
import { NodeTable } from "../../graph/node-table";
import { reserveTable, type TableLimits } from "../../graph/table-memory";
import { Id } from "../../ids/id";
import type { Order } from "../../ids/order";
import type { PairBatch } from "../../ids/pair-batch";
import { KindFinder } from "./kind-finder";

/**
 * What a part holds of the things that one rule counts: `NOTHING`, the number of one thing, or `~index` of a set of
 * several. Only a record by itself may have several, so a part's set is always that of one of its records.
 */
type Holding = number;
const NOTHING: Holding = 0;
const CLASH: Holding = -(2 ** 31);

const LEAST_BYTES: number = 4 * MiB;
/** The table is emptied between two components once it has this share of its slots, so that emptying it costs little. */
const CLEARED_LOAD: number = 1 / 8;

/** The system backs only the words that get used. */
function grow(words: Int32Array, length: number): Int32Array {
  if (length <= words.length) return words;
  const longer = new Int32Array(2 * length);
  longer.set(words);
  return longer;
}

export class Parts {
  /** The component's nodes are the first `count`. */
  private nodes: Int32Array = new Int32Array(0);
  private count = 0;
  /** For each root: its part's size, which is negated while the part is offered, and a holding for each rule. */
  private states: Int32Array = new Int32Array(0);
  private readonly stride: number;
  private sets: Set<number>[] = [];
  /** For each root, the nodes that its part must stay apart from. */
  private readonly foes: Map<number, number[]> = new Map();
  /** The roots of the parts that the link in hand would join. */
  private readonly offered: number[] = [];
  private offers = 0;
  private readonly joined: Int32Array;
  private readonly table: NodeTable;
  private readonly bytes: number;
  private readonly kinds: KindFinder;
  private readonly id: Id = new Id();

  constructor(
    private readonly settings: RuleSettings,
    limits: TableLimits,
    order: Order,
  ) {
    this.bytes = Math.max(LEAST_BYTES, limits.bytes);
    // A limit on nodes leaves no dense range, so nodes are never renumbered.
    this.table = new NodeTable(reserveTable({ bytes: this.bytes, nodes: Number.POSITIVE_INFINITY }), order);
    this.stride = 1 + settings.atMostOne.length;
    this.joined = new Int32Array(this.stride);
    this.kinds = new KindFinder(settings);
  }

  /** Starts on the next component. */
  begin(): void {
    const { dictionary } = this.table;
    if (dictionary.recordCount > CLEARED_LOAD * dictionary.slotCount) this.table.clear();
    this.count = 0;
    if (this.sets.length > 0) this.sets = [];
    if (this.foes.size > 0) this.foes.clear();
  }

  /** Makes a part of each ID of a batch. False if they do not fit in memory. */
  addNodes(batch: PairBatch): boolean {
    const { table, stride, kinds } = this;
    const { refs, refCount } = batch;
    const usedWords = table.dictionary.usedWords + (stride + 1) * this.count;
    if (4 * usedWords > this.bytes || !table.makeRoom(batch)) return false;
    table.dictionary.number(batch);
    this.nodes = grow(this.nodes, this.count + refCount);
    this.states = grow(this.states, stride * table.nodesEnd);
    const { nodes, states } = this;
    for (let i = 0; i < refCount; i++) {
      const node = refs[i];
      nodes[this.count++] = node;
      states[stride * node] = 1;
      for (let rule = 1; rule < stride; rule++) states[stride * node + rule] = NOTHING;
      const rule = kinds.isEmpty ? NO_RULE : kinds.findRule(this.load(node, this.id));
      if (rule !== NO_RULE) states[stride * node + 1 + rule] = node + 1;
    }
    return true;
  }

  /** Replaces each of a batch's refs by its node. */
  lookUp(batch: PairBatch): void {
    this.table.dictionary.lookUp(batch);
  }

  /** Points `id` at a node's ID. */
  load(node: number, id: Id): Id {
    return this.table.records.load(node, id);
  }

  /** Before any link: gives a record a value that a rule counts. Values are numbered from 1. */
  hold(record: number, rule: number, value: number): void {
    const at = this.stride * record + 1 + rule;
    const held = this.states[at];
    if (held < 0) this.sets[~held].add(value);
    else this.states[at] = held === NOTHING ? value : -this.sets.push(new Set([held, value]));
  }

  /** Joins two nodes whatever the rules say. `settleForced` must follow the last such pair. */
  force(a: number, b: number): void {
    const { forest } = this.table;
    const [first, second] = [forest.findRoot(a), forest.findRoot(b)];
    if (first !== second) forest.joinRoots(first, second);
  }

  /** Gives each forced part its size and holdings. If one breaks a rule, it returns that and two of the part's nodes. */
  settleForced(): [rule: number, a: number, b: number] | undefined {
    const { states, stride, settings } = this;
    const members = this.nodes.subarray(0, this.count).filter((node) => this.rootOf(node) !== node);
    for (const node of members) {
      const [own, root] = [stride * node, stride * this.rootOf(node)];
      states[root]++;
      // The root gets the widest holding, and the members keep the others.
      for (let at = 1; at < stride; at++)
        if (this.measure(states[own + at]) > this.measure(states[root + at]))
          [states[own + at], states[root + at]] = [states[root + at], states[own + at]];
    }
    for (const node of members) {
      const root = this.rootOf(node);
      for (let at = 1; at < stride; at++)
        if (!this.isWithin(states[stride * node + at], states[stride * root + at])) return [at - 1, root, node];
      if (states[stride * root] > (settings.splitAbove ?? Number.POSITIVE_INFINITY))
        return [numberOfRule(settings, "split-above"), root, node];
    }
    return undefined;
  }

  /** False if the two are in one part already. */
  keepApart(a: number, b: number): boolean {
    const [first, second] = [this.rootOf(a), this.rootOf(b)];
    for (const [root, foe] of [
      [first, b],
      [second, a],
    ])
      this.foes.get(root)?.push(foe) ?? this.foes.set(root, [foe]);
    return first !== second;
  }

  /** Adds a node to the link in hand. */
  offer(node: number): void {
    const root = this.rootOf(node);
    const size = this.states[this.stride * root];
    if (size < 0) return;
    this.states[this.stride * root] = -size;
    this.offered[this.offers++] = root;
  }

  /** Joins all the parts that were offered, or none. Returns the rule that cuts the link, or `NO_RULE`. */
  decide(): number {
    const { states, stride, offered, offers } = this;
    const rule = offers > 1 ? this.findBrokenRule() : NO_RULE;
    for (let i = 0; i < offers; i++) states[stride * offered[i]] *= -1;
    if (offers > 1 && rule === NO_RULE) this.join();
    this.offers = 0;
    return rule;
  }

  /** Visits each node with its part's root, which has the smallest ID, and its part's size. */
  forEachNode(visit: (node: number, root: number, size: number) => void): void {
    for (let i = 0; i < this.count; i++) {
      const root = this.rootOf(this.nodes[i]);
      visit(this.nodes[i], root, this.states[this.stride * root]);
    }
  }

  private rootOf(node: number): number {
    return this.table.forest.findRoot(node);
  }

  /** It leaves the state of the joined part in `joined`. */
  private findBrokenRule(): number {
    const { states, stride, offered, joined, settings } = this;
    for (let at = 1; at < stride; at++) {
      joined[at] = this.joinHoldings(at);
      if (joined[at] === CLASH) return at - 1;
    }
    if (this.foes.size > 0 && this.hasFoes()) return numberOfRule(settings, "apart");
    joined[0] = 0;
    for (let i = 0; i < this.offers; i++) joined[0] -= states[stride * offered[i]];
    const isTooLarge = settings.splitAbove !== undefined && joined[0] > settings.splitAbove;
    return isTooLarge ? numberOfRule(settings, "split-above") : NO_RULE;
  }

  /** The one of the offered parts' holdings that has all the others, or `CLASH`. */
  private joinHoldings(at: number): Holding {
    const { states, stride, offered, offers } = this;
    let widest = NOTHING;
    for (let i = 0; i < offers; i++) {
      const held = states[stride * offered[i] + at];
      if (this.measure(held) > this.measure(widest)) widest = held;
    }
    for (let i = 0; i < offers; i++) if (!this.isWithin(states[stride * offered[i] + at], widest)) return CLASH;
    return widest;
  }

  private measure(held: Holding): number {
    return held < 0 ? this.sets[~held].size : Math.min(held, 1);
  }

  private isWithin(held: Holding, other: Holding): boolean {
    if (held === NOTHING || held === other) return true;
    if (other >= 0) return false;
    const all = this.sets[~other];
    return held > 0 ? all.has(held) : [...this.sets[~held]].every((value) => all.has(value));
  }

  /** The offered parts' lists of foes, the longest last. */
  private listFoes(): number[][] {
    const lists: number[][] = [];
    for (let i = 0; i < this.offers; i++) {
      const list = this.foes.get(this.offered[i]);
      if (list) lists.push(list);
    }
    return lists.sort((a, b) => a.length - b.length);
  }

  /** A pair is in the lists of both its parts, so the longest need not be read. */
  private hasFoes(): boolean {
    return this.listFoes()
      .slice(0, -1)
      .some((list): boolean => {
        const at = list.findIndex((foe) => this.states[this.stride * this.rootOf(foe)] < 0);
        // The next link between the same two parts will find it at once.
        if (at > 0) [list[0], list[at]] = [list[at], list[0]];
        return at >= 0;
      });
  }

  private join(): void {
    const { offered, offers, foes, states, stride, joined } = this;
    let root = offered[0];
    for (let i = 1; i < offers; i++) root = this.table.forest.joinRoots(root, offered[i]);
    for (let at = 0; at < stride; at++) states[stride * root + at] = joined[at];
    if (foes.size === 0) return;
    const lists = this.listFoes();
    const longest = lists.pop();
    if (longest === undefined) return;
    for (const list of lists) for (const foe of list) longest.push(foe);
    for (let i = 0; i < offers; i++) foes.delete(offered[i]);
    foes.set(root, longest);
  }
}
