// Runs scan.wat over the blocks in a thread's memory.
import { QUOTE, SPACE } from "../../lib/base/bytes";
import type { FastScanner } from "../../lib/formats/text/scan";
import { type LinkedPlan, NO_SLOT, type ScanPlan } from "../../lib/formats/text/scan-plan";
import { type GiantFilter, NO_ANCHOR } from "../../lib/graph/giant-filter";
import { BATCH_PAIRS, FULL_WORDS, PairBatch } from "../../lib/ids/pair-batch";
import { Address, batchStorageOf, instantiate, MAX_COLUMNS, MAX_PARTS, type ThreadMemory } from "./thread-memory";

const EVERY_LENGTH = -1;
const MAX_CELLS: number = 2 ** 31 - 1;
/** With this, no value of a record needs a digest, and all fit in what a batch has to spare. */
const MAX_CELL_BYTES = 160;

type Settings = Record<
  | "separator"
  | "otherSeparator"
  | "quote"
  | "minCells"
  | "maxCells"
  | "highBit"
  | "columnsEnd"
  | "idColumn"
  | "maxCellBytes",
  { value: number }
>;

interface Kernel extends Settings {
  takeIntegers(at: number, end: number, ref: number, refsEnd: number): [at: number, ref: number];
  takeIds(
    at: number,
    end: number,
    ref: number,
    refsEnd: number,
    word: number,
    wordsEnd: number,
  ): [at: number, ref: number, word: number];
  takeRecords(
    ...place: Parameters<Kernel["takeIds"]>
  ): [at: number, ref: number, word: number, lines: number, empty: number, lone: number];
  sieve(from: number, end: number, anchor: number): number;
}

class SimdScanner implements FastScanner {
  pairs = 0;
  readonly records: FastScanner["records"] = { lines: 0, edges: 0, nulls: 0 };
  private plan: ScanPlan | undefined;
  /** The most pairs of one record, or 0 if the kernel cannot read the plan's. */
  private recordPairs = 0;

  constructor(
    private readonly kernel: Kernel,
    private readonly buffer: ArrayBufferLike,
    private readonly batch: PairBatch,
    private readonly giant: Pick<GiantFilter, "anchor">,
  ) {}

  take(view: DataView, start: number, end: number, plan: ScanPlan): number {
    this.pairs = 0;
    if (view.buffer !== this.buffer || !plan.integers || plan.prefix >= 0) return start;
    if (plan !== this.plan) this.adopt(plan);
    this.kernel.highBit.value = plan.highBytes ? 0 : 0x80;
    const base = view.byteOffset;
    let at = base + start;
    for (let from = -1; at > from; ) {
      from = at;
      at = this.fillBatch(at, base + end, plan.minCells === 2);
    }
    return at - base;
  }

  takeRecords(view: DataView, start: number, end: number, plan: LinkedPlan): number {
    const { kernel, batch, records } = this;
    records.lines = records.edges = records.nulls = 0;
    if (plan !== this.plan) this.adoptRecords(plan);
    if (view.buffer !== this.buffer || this.recordPairs === 0) return start;
    kernel.highBit.value = plan.highBytes && !plan.hasAnyBytes ? 0 : 0x80;
    const base = view.byteOffset;
    const refsEnd = Address.refs + 4 * batch.refs.length - 8 * this.recordPairs;
    for (let from = base + start; ; ) {
      const first = Address.refs + 4 * batch.refCount;
      const [at, ref, word, lines, empty, lone] = kernel.takeRecords(
        from,
        base + end,
        first,
        refsEnd,
        Address.words + 4 * batch.wordCount,
        Address.words + 4 * FULL_WORDS,
      );
      records.lines += lines;
      records.edges += ((ref - first) >> 3) - lone;
      records.nulls += empty;
      batch.refCount = (ref - Address.refs) >> 2;
      batch.wordCount = (word - Address.words) >> 2;
      const isFull = batch.refCount > 0 && (ref > refsEnd || batch.wordCount >= FULL_WORDS);
      if (!isFull) return at - base;
      batch.flush();
      from = at;
    }
  }

  private adoptRecords(plan: LinkedPlan): void {
    const { kernel } = this;
    const { slots, sources = [] } = plan;
    const addressOf = (slot: number): number => Address.columns + 16 * slots.indexOf(slot);
    const parts = sources.reduce((sum, source) => sum + source.slots.length, 0);
    const fits = slots.length <= MAX_COLUMNS && parts <= MAX_PARTS && plan.scoreColumn < 0 && plan.separator > 0;
    this.adopt(plan);
    this.recordPairs = fits && plan.separator !== SPACE ? sources.length : 0;
    if (this.recordPairs === 0) return;
    const columns = new Int32Array(this.buffer, Address.columns);
    for (const [column, slot] of slots.entries()) columns[4 * column] = Number(slot !== NO_SLOT);
    const words = sources.flatMap(({ prefix, prefixBytes, slots }) => [
      prefix,
      prefixBytes,
      ...slots.map(addressOf),
      0,
    ]);
    new Int32Array(this.buffer, Address.sources).set([...words, 0]);
    kernel.minCells.value = Math.max(plan.minCells, slots.length);
    kernel.columnsEnd.value = Address.columns + 16 * slots.length;
    kernel.idColumn.value = addressOf(0);
    kernel.maxCellBytes.value = MAX_CELL_BYTES;
  }

  private fillBatch(start: number, end: number, mayBePairs: boolean): number {
    const { kernel, batch } = this;
    const { anchor } = this.giant;
    const first = Address.refs + 4 * batch.refCount;
    const refsEnd = Address.refs + 4 * batch.refs.length;
    const [middle, next] = mayBePairs ? kernel.takeIntegers(start, end, first, refsEnd) : [start, first];
    const word = Address.words + 4 * batch.wordCount;
    const [at, last, lastWord] = kernel.takeIds(middle, end, next, refsEnd, word, Address.words + 4 * FULL_WORDS);
    this.pairs += (last - first) >> 3;
    batch.refCount = ((anchor === NO_ANCHOR ? last : kernel.sieve(first, last, anchor)) - Address.refs) >> 2;
    batch.wordCount = (lastWord - Address.words) >> 2;
    if (2 * batch.refCount >= batch.refs.length || batch.wordCount >= FULL_WORDS) batch.flush();
    return at;
  }

  private adopt(plan: ScanPlan): void {
    const { kernel } = this;
    this.plan = plan;
    kernel.separator.value = plan.separator;
    kernel.otherSeparator.value = plan.otherSeparator;
    kernel.quote.value = plan.quotes ? QUOTE : -1;
    kernel.minCells.value = plan.minCells;
    kernel.maxCells.value = Math.min(plan.maxCells, MAX_CELLS);
    const shapes = new Int32Array(this.buffer, Address.shapes, 256);
    for (let byte = 0; byte < shapes.length; byte++) {
      const isDoubtful = plan.onlyIntegers || byte === SPACE || byte > 127 || plan.doubtfulStarts[byte] !== 0;
      shapes[byte] = isDoubtful ? EVERY_LENGTH : plan.watched.shapes[byte] | (plan.excluded?.shapes[byte] ?? 0);
    }
  }
}

/** A batch in a thread's memory, and the scanner that fills it. Pairs within the giant component never reach it. */
export function openScanner(
  own: ThreadMemory,
  drain: (batch: PairBatch) => void,
  pairs: number = BATCH_PAIRS,
  giant: Pick<GiantFilter, "anchor"> = { anchor: NO_ANCHOR },
): { batch: PairBatch; fast?: FastScanner } {
  const batch = new PairBatch(drain, pairs, batchStorageOf(own, pairs));
  const kernel = instantiate<Kernel>(own, "scan");
  return { batch, fast: kernel && new SimdScanner(kernel, own.memory.buffer, batch, giant) };
}
