// Takes links one at a time, and refuses each that would break a rule.
import { numberOfRule } from "../../../lib/formats/common/rule-settings";
import type { Forest } from "./forest";
import { NONE } from "./listed-ids";
import type { Breach, RuleBook } from "./rule-book";

export class Joiner {
  /** For each rule of `--at-most-one` and each root: the node of its component that holds the most. */
  private readonly widest: Int32Array[];
  /** For each root, the numbers of the pairs of `--apart` that have an end in its component. */
  private readonly pairsOf: Map<number, number[]> = new Map();

  /** The forest has all nodes, and its components break no rule. */
  constructor(
    private readonly book: RuleBook,
    private readonly forest: Forest,
  ) {
    const rootOf = (id: number): number => (forest.has(id) ? forest.rootOf(id) : NONE);
    this.widest = book.holdings.map((holdings) => book.findWidest(holdings, rootOf));
    for (const [at, end] of book.apart.ends.entries()) {
      if (!this.pairsOf.has(rootOf(end))) this.pairsOf.set(rootOf(end), []);
      this.pairsOf.get(rootOf(end))?.push(at >> 1);
    }
  }

  /** Joins all the nodes, unless that breaks a rule. */
  take(nodes: Iterable<number>): Breach | undefined {
    const { book, forest, pairsOf } = this;
    const isRoot = new Set<number>();
    for (const node of nodes) isRoot.add(forest.rootOf(node));
    if (isRoot.size < 2) return undefined;
    const roots = [...isRoot];

    const widest: number[] = [];
    for (const [rule, holdings] of book.holdings.entries()) {
      const holders = roots.map((root) => this.widest[rule][root]);
      widest[rule] = holders.reduce((a, b) => holdings.pickWider(a, b));
      for (const holder of holders) {
        const stray = holdings.findStray(holder, widest[rule]);
        if (stray) return { rule, a: stray[0], b: stray[1] };
      }
    }

    // Both ends of a pair list it, so the longest list can be left unread.
    const [longest, ...others] = roots.map((root) => pairsOf.get(root) ?? []).sort((a, b) => b.length - a.length);
    const isWithin = (end: number): boolean => forest.has(end) && isRoot.has(forest.rootOf(end));
    const { ends } = book.apart;
    const pairs = others.flat();
    const pair = pairs.find((each) => isWithin(ends[2 * each]) && isWithin(ends[2 * each + 1]));
    if (pair !== undefined) return { rule: numberOfRule(book.settings, "apart"), a: pair, b: NONE };

    const size = roots.reduce((sum, root) => sum + forest.sizeOf(root), 0);
    if (size > (book.settings.splitAbove ?? size))
      return { rule: numberOfRule(book.settings, "split-above"), a: size, b: NONE };

    for (const root of roots) {
      forest.join(roots[0], root);
      pairsOf.delete(root);
    }
    const root = forest.rootOf(roots[0]);
    for (const [rule, holder] of widest.entries()) this.widest[rule][root] = holder;
    for (const each of pairs) longest.push(each);
    if (longest.length > 0) pairsOf.set(root, longest);
    return undefined;
  }
}
