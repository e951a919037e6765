// Finds the nodes with more distinct neighbours than `--max-degree`, in bounded memory.
//
// One pass counts each node's pairs, repeats included, which rules out nearly all. The neighbours of the others are
// gathered by a counting sort, in as many passes as memory requires, and then counted with a set of bits. Until the
// forest is linked its words are free, so they hold the counts:
//
//   0         a number that is no node
//   below 0   a node, with one pair for each step below -1
//   above 0   a node being gathered: where its next neighbour goes, plus one
import { sharedWords } from "../base/bytes";
import { prefetch } from "../base/prefetch";
import { type Order, toKey } from "../ids/order";
import { BATCH_PAIRS } from "../ids/pair-batch";
import { type CensusResult, KeyedCensus } from "./census";
import { LONE } from "./forest";

const LEAST_WORD: number = -(2 ** 31);

/** A forest in which nothing is linked. */
export interface Unlinked {
  words: Int32Array;
  /** Where its nodes lie, in ascending order. */
  ranges: [start: number, end: number][];
  /** As latin1. It is asked for ascending nodes. */
  idOf(node: number): string;
  /** For the neighbours that one pass gathers. */
  spareWords: number;
}

/** Gives `visit` the ends of all pairs, a batch at a time. */
export type Replay = (visit: (ends: Int32Array) => void) => Promise<void>;

export interface HubRules {
  maxDegree: number;
  order: Order;
  /** With it, only a pair's second end can be a hub: the value, and not the record. */
  linkOn?: string;
}

export interface FoundHubs {
  /** One bit for each number. */
  bits: Int32Array;
  /** With degrees for sizes. */
  census: CensusResult;
}

/** Sets a bit, and returns 1 if it was clear. */
function setBit(bits: Int32Array, at: number): number {
  const word = bits[at >> 5];
  bits[at >> 5] = word | (1 << at);
  return (~word >> at) & 1;
}

class HubFinder {
  /** The hubs so far, and the nodes being gathered. */
  readonly bits: Int32Array;
  readonly census: KeyedCensus;
  private readonly seen: Int32Array;
  /** Of a batch, the ends whose bit is set, and their other ends. */
  private readonly nodes: Int32Array = new Int32Array(2 * BATCH_PAIRS);
  private readonly neighbours: Int32Array = new Int32Array(2 * BATCH_PAIRS);
  /** From which end, and in what steps, a batch has ends that may be hubs. */
  private readonly first: number;
  private readonly step: number;

  constructor(
    private readonly forest: Unlinked,
    private readonly replay: Replay,
    private readonly rules: HubRules,
  ) {
    const words = Math.ceil(Math.max(0, ...forest.ranges.flat()) / 32);
    this.bits = sharedWords(words);
    this.seen = new Int32Array(words);
    this.census = new KeyedCensus(rules.order);
    this.first = rules.linkOn === undefined ? 0 : 1;
    this.step = this.first + 1;
  }

  async find(): Promise<void> {
    const { words, ranges, spareWords } = this.forest;
    await this.replay(this.countPairs);
    // The system backs only the part that gets used.
    const list = new Int32Array(spareWords);
    for (const [start, end] of ranges) {
      for (let from = start; from < end; ) {
        const { to, pairs } = this.choose(from, end);
        if (pairs > spareWords) this.judge(to - 1, await this.countAlone(to - 1));
        else if (pairs > 0) {
          await this.replay((ends) => this.gather(ends, list));
          this.judgeGathered(from, to, list);
        }
        for (; from < to; from++) if (words[from] !== 0) words[from] = LONE;
      }
    }
  }

  private readonly countPairs = (ends: Int32Array): void => {
    const { words } = this.forest;
    prefetch(words, ends, ends.length);
    for (let i = this.first; i < ends.length; i += this.step) {
      const word = words[ends[i]];
      if (ends[i] !== ends[i ^ 1] && word !== LEAST_WORD) words[ends[i]] = Math.min(word, LONE) - 1;
    }
  };

  /** Makes room for the neighbours of as many nodes as fit, and takes one at least. */
  private choose(from: number, end: number): { to: number; pairs: number } {
    const { words, spareWords } = this.forest;
    const { maxDegree } = this.rules;
    let pairs = 0;
    let node = from;
    for (; node < end && pairs <= spareWords; node++) {
      const own = LONE - words[node];
      if (own <= maxDegree && words[node] !== LEAST_WORD) continue;
      if (pairs > 0 && pairs + own > spareWords) break;
      setBit(this.bits, node);
      words[node] = pairs + 1;
      pairs += own;
    }
    return { to: node, pairs };
  }

  private gather(ends: Int32Array, list: Int32Array): void {
    const { bits, step, nodes, neighbours } = this;
    const { words } = this.forest;
    let count = 0;
    for (let i = this.first; i < ends.length; i += step) {
      const node = ends[i];
      nodes[count] = node;
      neighbours[count] = ends[i ^ 1];
      count += (bits[node >> 5] >> node) & 1;
    }
    prefetch(words, nodes, count);
    for (let i = 0; i < count; i++) {
      if (words[nodes[i]] > 0 && nodes[i] !== neighbours[i]) list[words[nodes[i]]++ - 1] = neighbours[i];
    }
  }

  private judgeGathered(from: number, to: number, list: Int32Array): void {
    const { seen } = this;
    const { words } = this.forest;
    for (let node = from, start = 0; node < to; node++) {
      const end = words[node] - 1;
      if (end < 0) continue;
      let degree = 0;
      for (let at = start; at < end; at++) degree += setBit(seen, list[at]);
      for (; start < end; start++) seen[list[start] >> 5] = 0;
      this.judge(node, degree);
    }
  }

  /** For a node with more pairs than can be gathered. */
  private async countAlone(node: number): Promise<number> {
    const { seen, first, step } = this;
    let degree = 0;
    await this.replay((ends): void => {
      for (let i = first; i < ends.length; i += step)
        if (ends[i] === node && ends[i ^ 1] !== node) degree += setBit(seen, ends[i ^ 1]);
    });
    for (const [start, end] of this.forest.ranges) seen.fill(0, start >> 5, (end >> 5) + 1);
    return degree;
  }

  private judge(node: number, degree: number): void {
    const { census, rules } = this;
    if (degree <= rules.maxDegree) {
      this.bits[node >> 5] &= ~(1 << node);
      return;
    }
    census.tally(degree, 1);
    if (degree >= census.leastRanked) census.rank(toKey(this.forest.idOf(node), rules.order), degree);
  }
}

export async function findHubs(forest: Unlinked, replay: Replay, rules: HubRules): Promise<FoundHubs> {
  const finder = new HubFinder(forest, replay, rules);
  await finder.find();
  return { bits: finder.bits, census: finder.census.withIds() };
}
