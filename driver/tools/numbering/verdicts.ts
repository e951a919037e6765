// The tools' own reading of `--link-on`, `--max-degree` and the rules, which shares no code with the solvers'. It takes
// every link of the graph in its order, and not only those of the components that break a rule.
import type { RuleSettings } from "../../../lib/formats/common/rule-settings";
import { addPair } from "../../../lib/ids/id";
import { PairBatch } from "../../../lib/ids/pair-batch";
import { readValueNode } from "../../../lib/ids/value-node";
import type { InputOptions } from "../../base/input-options";
import type { Context } from "../../base/log";
import { noteUnknownPairs, type PairOption, readListedPairs, refuseContradiction } from "../../input/listed-pairs";
import { checkNamesSeen, parseRules } from "../../input/rule-options";
import { applyStrict } from "../../input/strict";
import { Forest } from "./forest";
import { Joiner } from "./joiner";
import { type ListedIds, listKeys, Neighbours, NONE, textOf } from "./listed-ids";
import { type Breach, type NumberedPairs, RuleBook } from "./rule-book";
import { forEachBelow } from "./turns";

/** What the heap takes for a value that is sorted, besides its text. */
const BYTES_PER_SORTED_VALUE = 100;

/** All of an input's pairs. Under `--link-on`, a pair's second end is the value. */
export interface WholeGraph {
  ids: ListedIds;
  /** The two ends of each pair. */
  ends: Int32Array;
  scores?: Float64Array;
  /** Whether the input has an ID. */
  isNode(id: number): boolean;
  /** Negative, zero or positive, in the order of IDs. */
  compare(a: number, b: number): number;
}

async function readPairFile(
  option: PairOption,
  ids: ListedIds,
  options: InputOptions,
  context: Context,
): Promise<NumberedPairs> {
  const ends: number[] = [];
  if (options[option] === undefined) return { ends };
  const batch = new PairBatch((full) => void ends.push(...ids.number(full)));
  const places = await readListedPairs(option, options, context, (a, b) => addPair(batch, a, b));
  batch.flush();
  return { ends, places };
}

/** Which pairs link. */
export class Verdicts {
  /** As `listKeys` gives them. */
  readonly keys: Int16Array;
  /** Under `--max-degree`, each ID's distinct neighbours. */
  readonly degrees: Int32Array | undefined;
  readonly book: RuleBook | undefined;
  /** The numbers of the pairs of `--together` that link. */
  readonly forced: number[];
  readonly neighbours: Neighbours | undefined;
  /** For each link that a rule has cut: the rule plus one, and the two numbers of the breach. */
  private breaches: Int32Array = new Int32Array(0);
  private readonly exemptKeys: Set<number | undefined>;

  private constructor(
    private readonly graph: WholeGraph,
    private readonly options: InputOptions,
    private readonly settings: RuleSettings | undefined,
    apart: NumberedPairs,
    readonly together: NumberedPairs,
  ) {
    const { ids, ends } = graph;
    const hasValues = options.linkOn !== undefined;
    const hasHubs = options.maxDegree !== undefined;
    this.keys = listKeys(ids, { hasValues, areToldApart: settings !== undefined });
    this.neighbours = hasHubs || (settings && hasValues) ? new Neighbours(ends, ids) : undefined;
    this.degrees = hasHubs ? this.neighbours?.countDistinct(ids.budget) : undefined;
    this.exemptKeys = new Set(settings?.atMostOne.map(({ key }) => key));
    const endsOf = (pair: number): number[] => together.ends.slice(2 * pair, 2 * pair + 2);
    const all = [...Array(together.ends.length / 2).keys()];
    this.forced = all.filter((pair) => !hasValues || endsOf(pair).every(graph.isNode));
    const added = new Set(this.forced.flatMap(endsOf));
    const isNode = (id: number): boolean => graph.isNode(id) || added.has(id);
    this.book =
      settings && new RuleBook(settings, apart, ids, { keys: this.keys, neighbours: this.neighbours, isNode });
  }

  /** Reads the files of the rules, and takes the links. */
  static async reach(graph: WholeGraph, options: InputOptions, given: Context): Promise<Verdicts> {
    const context = applyStrict(given, options);
    const apart = await readPairFile("apart", graph.ids, options, context);
    const together = await readPairFile("together", graph.ids, options, context);
    const verdicts = new Verdicts(graph, options, parseRules(options), apart, together);
    noteUnknownPairs(together.ends.length / 2 - verdicts.forced.length, options, context);
    if (verdicts.book) await verdicts.takeLinks(verdicts.book, context.signal);
    return verdicts;
  }

  /** A record is never a hub, however many values it has. */
  isHub(id: number): boolean {
    const mayBeHub =
      this.options.linkOn === undefined || (this.keys[id] !== NONE && !this.exemptKeys.has(this.keys[id]));
    return this.degrees !== undefined && mayBeHub && this.degrees[id] > (this.options.maxDegree as number);
  }

  /** Whether a pair is no link even before the rules: it has a hub, or a value of a key that links nothing. */
  isIdle(pair: number): boolean {
    const { ends } = this.graph;
    return this.isHub(ends[2 * pair]) || this.isIdleEnd(ends[2 * pair + 1]);
  }

  /** Why a rule has cut a pair, if one has. */
  breachOf(pair: number): Breach | undefined {
    const at = 3 * (this.options.linkOn === undefined ? pair : this.graph.ends[2 * pair + 1]);
    const { breaches } = this;
    return breaches[at] > 0 ? { rule: breaches[at] - 1, a: breaches[at + 1], b: breaches[at + 2] } : undefined;
  }

  links(pair: number): boolean {
    return !this.isIdle(pair) && (this.breaches.length === 0 || this.breachOf(pair) === undefined);
  }

  private isIdleEnd(id: number): boolean {
    return this.isHub(id) || (this.settings?.keyNames !== undefined && this.keys[id] >= this.settings.linkingKeys);
  }

  private async takeLinks(book: RuleBook, signal: AbortSignal): Promise<void> {
    const { graph, keys, options } = this;
    const { ids, ends } = graph;
    const { settings } = book;
    if (settings.atMostOne.length === 0 && book.apart.ends.length === 0 && settings.splitAbove === undefined) return;
    const forest = new Forest();
    forest.makeRoom(ids.count);
    for (let id = 0; id < ids.count; id++) if (keys[id] === NONE && graph.isNode(id)) forest.join(id, id);
    for (const pair of this.forced) forest.join(this.together.ends[2 * pair], this.together.ends[2 * pair + 1]);
    for (const [{ rule, a }, ...nodes] of book.findBreaches((id) => (forest.has(id) ? forest.rootOf(id) : NONE))) {
      const place = book.apart.places?.of(a);
      throw refuseContradiction(settings, options, { rule, ids: nodes.map((id) => textOf(ids, id)), place });
    }
    const seen = book.holdings.flatMap(({ isEmpty }, rule) => (isEmpty ? [] : [rule]));
    if (forest.nodes > 0) checkNamesSeen(settings, new Set(seen));

    const values = settings.keyNames && this.neighbours;
    const count = values ? ids.count : ends.length / 2;
    ids.budget.spend(4 * ids.count + 20 * count);
    const links = values ? this.sortValues(values) : this.sortEdges(settings);
    const joiner = new Joiner(book, forest);
    this.breaches = new Int32Array(3 * count);
    await forEachBelow(links.length, signal, (at: number): void => {
      const link = links[at];
      const breach = joiner.take(values ? values.of(link) : [ends[2 * link], ends[2 * link + 1]]);
      if (breach) this.breaches.set([breach.rule + 1, breach.a, breach.b], 3 * link);
    });
  }

  /** The numbers of the pairs that may link, strongest first. */
  private sortEdges({ bestScore }: RuleSettings): ArrayLike<number> {
    const { ends, scores, compare } = this.graph;
    const all = new Int32Array(ends.length / 2).map((_, pair) => pair);
    const edges = all.filter((pair) => ends[2 * pair] !== ends[2 * pair + 1] && !this.isIdle(pair));
    const isTurned = new Uint8Array(all.length);
    for (const pair of edges) isTurned[pair] = Number(compare(ends[2 * pair], ends[2 * pair + 1]) > 0);
    const sign = bestScore === "highest" ? -1 : 1;
    const byEnd = (a: number, b: number, side: number): number => {
      const [left, right] = [ends[2 * a + (side ^ isTurned[a])], ends[2 * b + (side ^ isTurned[b])]];
      return left === right ? 0 : compare(left, right);
    };
    return edges.sort((a, b) => (scores && sign * (scores[a] - scores[b])) || byEnd(a, b, 0) || byEnd(a, b, 1));
  }

  /** The same for values, by their numbers as IDs. */
  private sortValues(neighbours: Neighbours): ArrayLike<number> {
    const { keys, graph } = this;
    const values: { id: number; text: string }[] = [];
    for (let id = 0; id < keys.length; id++) {
      if (keys[id] === NONE || this.isIdleEnd(id) || neighbours.of(id).length < 2) continue;
      // No value holds a control character, so the end of a part comes before any text.
      const text = readValueNode(textOf(graph.ids, id)).parts.join("\0");
      graph.ids.budget.spend(BYTES_PER_SORTED_VALUE + text.length);
      values.push({ id, text });
    }
    values.sort(
      (a, b) => keys[a.id] - keys[b.id] || (a.text === b.text ? graph.compare(a.id, b.id) : a.text < b.text ? -1 : 1),
    );
    return values.map(({ id }) => id);
  }
}
