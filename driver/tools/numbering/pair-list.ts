// All of an input's pairs in memory, for the options under which no pair can be judged by itself.
import { CcfError, Exit } from "../../../lib/base/errors";
import { formatCount } from "../../../lib/base/text";
import { findRuleFlag } from "../../../lib/formats/common/rule-settings";
import { BATCH_PAIRS, PairBatch } from "../../../lib/ids/pair-batch";
import type { InputOptions } from "../../base/input-options";
import type { Context } from "../../base/log";
import type { ReadTotals } from "../../input/messages";
import type { ReadOptions } from "../../input/read-options";
import { readPairs } from "../../input/read-pairs";
import { parseRules } from "../../input/rule-options";
import { growTo } from "./grow";
import { type ListedIds, NONE } from "./listed-ids";
import { forEachBelow, giveTurn } from "./turns";
import { Verdicts, type WholeGraph } from "./verdicts";

/** Ends are found by 32-bit offsets. */
const MAX_ENDS: number = 2 ** 31 - 2 ** 16;
/** `resolve` gives so many ends at a time. */
const ENDS_PER_PIECE: number = 2 ** 16;

/** True if links must still be cut from the pairs that the reader gives, or values replaced by records. */
export function needsAllPairs(options: InputOptions): boolean {
  return (options.linkOn ?? options.maxDegree ?? findRuleFlag(options)) !== undefined;
}

export class PairList {
  private ends: Int32Array = new Int32Array(0);
  private scores: Float64Array | undefined;
  private length = 0;
  /** 1 for each ID that the input has. */
  private isNode: Uint8Array = new Uint8Array(0);

  constructor(
    private readonly ids: ListedIds,
    private readonly compare: WholeGraph["compare"],
  ) {}

  async read(
    inputs: string[],
    options: ReadOptions,
    context: Context,
  ): Promise<{ totals: ReadTotals; verdicts: Verdicts }> {
    const { ids, compare } = this;
    const batch = new PairBatch((full) => this.add(ids.number(full), full.scores));
    if (parseRules(options)?.bestScore) batch.scores = new Float64Array(BATCH_PAIRS);
    const totals = await readPairs(inputs, options, context, batch);
    const isNode = (id: number): boolean => this.isNode[id] === 1;
    const graph = { ids, ends: this.ends.subarray(0, this.length), scores: this.scores, isNode, compare };
    return { totals, verdicts: await Verdicts.reach(graph, options, context) };
  }

  /**
   * The pairs that link, in pieces. A pair that does not becomes pairs of each end with itself, and a record's pair with
   * a value becomes one with the smallest record that has the value.
   */
  async *resolve(
    verdicts: Verdicts,
    isBefore: (a: number, b: number) => boolean,
    signal: AbortSignal,
  ): AsyncGenerator<Int32Array> {
    const { ids, ends, length } = this;
    const { keys, together, forced } = verdicts;
    ids.budget.spend(7 * ids.count);
    const smallest = new Int32Array(ids.count).fill(NONE);
    await forEachBelow(length / 2, signal, (pair: number): void => {
      const record = ends[2 * pair];
      const value = ends[2 * pair + 1];
      if (keys[value] !== NONE && (smallest[value] === NONE || isBefore(record, smallest[value])))
        smallest[value] = record;
    });
    const batch = new Int32Array(ENDS_PER_PIECE);
    for (let i = 0; i < length; ) {
      let count = 0;
      for (; i < length && count + 4 <= batch.length; i += 2) {
        const a = ends[i];
        const b = ends[i + 1];
        const isCut = !verdicts.links(i >> 1);
        batch[count++] = a;
        batch[count++] = isCut ? a : keys[b] !== NONE ? smallest[b] : b;
        if (!isCut || keys[b] !== NONE) continue;
        batch[count++] = b;
        batch[count++] = b;
      }
      yield batch.subarray(0, count);
      await giveTurn(signal);
    }
    yield Int32Array.from(forced.flatMap((pair) => together.ends.slice(2 * pair, 2 * pair + 2)));
  }

  private add(ends: Int32Array, scores: Float64Array | undefined): void {
    const end = this.length + ends.length;
    if (end > MAX_ENDS)
      throw new CcfError(
        Exit.failed,
        `this takes at most ${formatCount(MAX_ENDS / 2)} links. Give it a part of the input.`,
      );
    this.ids.budget.spend((scores ? 8 : 4) * ends.length);
    this.ends = growTo(this.ends, end);
    this.ends.set(ends, this.length);
    if (scores) {
      this.scores = growTo(this.scores ?? new Float64Array(0), end / 2);
      this.scores.set(scores.subarray(0, ends.length / 2), this.length / 2);
    }
    this.isNode = growTo(this.isNode, this.ids.count);
    for (let i = 0; i < ends.length; i++) this.isNode[ends[i]] = 1;
    this.length = end;
  }
}
