import { PADDING, viewOf } from "../base/bytes";
import { MAX_ID_BYTES } from "../ids/order";
import { hashPacked, isSamePacked, packedLength, packSmall, spellPacked, spellSmall } from "../ids/packed";
import { BATCH_PAIRS, type PairBatch } from "../ids/pair-batch";
import { BatchFinder } from "./batch-finder";
import { BLOCK_WORDS, FULL_LOAD, PAGE_SHIFT, State, type TableMemory, UNDECIDED, USUAL_LOAD } from "./table-memory";

export const ABSENT = -1;

const NO_NODES: Int32Array = new Int32Array(0);
const GROWTH = 3;
/** Small integers stand at their own value if this share of the first batch's IDs can. */
const DENSE_SHARE = 0.75;

/**
 * Gives each distinct ID a node: the offset of a word in `heap` that is the caller's to use, and is 0 only while
 * the node is absent. A small integer is its own node. Any other ID gets a record: that word, then the packed ID.
 *
 * Threads may call `hasRoom` and `resolve` at the same time. All that changes the table otherwise needs it alone.
 */
export class NodeTable {
  readonly memory: TableMemory;
  readonly heap: Int32Array;
  private readonly slots: Int32Array;
  private readonly state: Int32Array;
  private readonly finder: BatchFinder;
  private readonly chunk: Int32Array = new Int32Array(BLOCK_WORDS);
  /** This thread's block: the next free word, the end, and the epoch that it belongs to. */
  private free = 0;
  private blockEnd = 0;
  private epoch = 0;
  private added = 0;

  constructor(memory: TableMemory) {
    this.memory = memory;
    this.heap = new Int32Array(memory.heap);
    this.slots = new Int32Array(memory.slots);
    this.state = memory.state;
    this.finder = new BatchFinder(this.heap, this.slots);
  }

  /** Whether the batch can be resolved as the table stands. If not, call `makeRoom`. */
  hasRoom(batch: PairBatch): boolean {
    const { state } = this;
    if (state[State.denseLimit] === UNDECIDED) return false;
    const denseEnd = this.denseEndWith(batch);
    return denseEnd === state[State.denseEnd] && this.fits(batch, denseEnd) && !this.isCrowded();
  }

  /** Grows the table for a batch. False if it is full, and must be cleared first. */
  makeRoom(batch: PairBatch): boolean {
    const { state } = this;
    if (state[State.denseLimit] === UNDECIDED) this.decideDenseLimit(batch);
    const denseEnd = this.denseEndWith(batch);
    if (!this.fits(batch, denseEnd)) return false;
    state[State.denseEnd] = denseEnd;
    return !this.isCrowded() || this.growIndex();
  }

  /** Replaces each of the batch's refs by its node. A new record's word starts as its node plus one. */
  resolve(batch: PairBatch): void {
    const { state, finder } = this;
    packFrom(state[State.denseLimit], batch);
    if (batch.wordCount === 0) return;
    if (this.epoch !== state[State.epoch]) {
      this.epoch = state[State.epoch];
      this.free = this.blockEnd = 0;
    }
    const { refs, words } = batch;
    const { missed, homes } = finder;
    for (let at = 0, count = finder.findAtHome(batch, state[State.slotCount]); at < count; at++) {
      const i = missed[at];
      refs[i] = this.probe(words, ~refs[i], homes[i], true);
    }
    if (this.added > 0) Atomics.add(state, State.recordCount, this.added);
    this.added = 0;
  }

  /** The node of the ID at `batch.refs[index]`, or `ABSENT`. Changes neither the table nor the batch's refs. */
  find(batch: PairBatch, index: number): number {
    const ref = batch.refs[index];
    if (ref >= 0 && ref < this.state[State.denseLimit]) return this.heap[ref] === 0 ? ABSENT : ref;
    if (ref >= 0) packSmall(ref, batch.words, batch.wordCount);
    const at = ref < 0 ? ~ref : batch.wordCount;
    const home = (hashPacked(batch.words, at) * (this.state[State.slotCount] / 2 ** 31)) | 0;
    return this.probe(batch.words, at, home, false);
  }

  /** To be called when a small integer's word is first set, so that `listChunk` finds it. */
  notePresent(node: number): void {
    if (node < this.memory.recordsStart) this.memory.pages[node >> PAGE_SHIFT] = 1;
  }

  /** The nodes come in this many chunks, in ascending order. */
  get chunkCount(): number {
    return this.pageCount + (this.state[State.recordsEnd] - this.memory.recordsStart) / BLOCK_WORDS;
  }

  /** A chunk's nodes in ascending order, or only those with a negative word. The next call reuses the array. */
  listChunk(index: number, onlyNegative = false): Int32Array {
    const { pageCount } = this;
    const mask = onlyNegative ? 0 : -1;
    if (index >= pageCount) return this.listBlock(this.memory.recordsStart + (index - pageCount) * BLOCK_WORDS, mask);
    return this.memory.pages[index] === 0 ? NO_NODES : this.listPage(index, mask);
  }

  /** Calls `visit` with each chunk. */
  forEachChunk(visit: (nodes: Int32Array) => void): void {
    for (let index = 0, count = this.chunkCount; index < count; index++) visit(this.listChunk(index));
  }

  /** Writes a node's ID, and returns its end. */
  spell(node: number, to: DataView, at: number): number {
    return node < this.memory.recordsStart ? spellSmall(node, to, at) : spellPacked(this.heap, node + 1, to, at);
  }

  /** A node's ID as latin1, one character a byte. */
  idOf(node: number): string {
    const bytes = Buffer.allocUnsafe(MAX_ID_BYTES + PADDING);
    return bytes.toString("latin1", 0, this.spell(node, viewOf(bytes), 0));
  }

  get recordCount(): number {
    return this.state[State.recordCount];
  }

  clear(): void {
    const { heap, state } = this;
    const { pages, recordsStart } = this.memory;
    for (let page = 0; page < this.pageCount; page++) {
      if (pages[page] !== 0) heap.fill(0, page << PAGE_SHIFT, (page + 1) << PAGE_SHIFT);
      pages[page] = 0;
    }
    heap.fill(0, recordsStart, state[State.recordsEnd]);
    this.slots.fill(0, 0, state[State.slotCount]);
    // The records' pages stay resident, so the small integers must not spread any further.
    state[State.denseLimit] = state[State.denseEnd];
    state[State.recordsEnd] = recordsStart;
    state[State.recordCount] = 0;
    state[State.epoch]++;
  }

  private get pageCount(): number {
    return this.state[State.denseEnd] >> PAGE_SHIFT;
  }

  private decideDenseLimit({ refs, refCount }: PairBatch): void {
    const { recordsStart } = this.memory;
    let small = 0;
    for (let i = 0; i < refCount; i++) if (refs[i] >= 0 && refs[i] < recordsStart) small++;
    this.state[State.denseLimit] = small >= DENSE_SHARE * refCount ? recordsStart : 0;
  }

  /** Where the small integers end with this batch's, in steps large enough that it seldom moves. */
  private denseEndWith({ refs, refCount }: PairBatch): number {
    const limit = this.state[State.denseLimit];
    let end = this.state[State.denseEnd];
    if (end === limit) return end;
    for (let i = 0; i < refCount; i++) if (refs[i] >= end && refs[i] < limit) end = (refs[i] | 0xffff) + 1;
    return Math.min(end, limit);
  }

  private fits(batch: PairBatch, denseEnd: number): boolean {
    const { state } = this;
    const { recordsStart, budgetWords, maxNodes } = this.memory;
    const records = state[State.recordCount];
    const words = denseEnd + state[State.recordsEnd] - recordsStart + state[State.slotCount];
    return records === 0 || (words <= budgetWords && records + batch.refCount <= maxNodes);
  }

  private isCrowded(): boolean {
    return this.state[State.recordCount] > this.state[State.growAt];
  }

  /** Rebuilds the index, larger, from the records. False if memory allows neither that nor a higher load. */
  private growIndex(): boolean {
    const { state, slots, heap } = this;
    const { recordsStart, budgetWords, threads } = this.memory;
    const wordsPerRecord = (state[State.recordsEnd] - recordsStart) / state[State.recordCount];
    const affordable = Math.min(slots.length, (budgetWords - state[State.denseEnd]) / (wordsPerRecord * FULL_LOAD + 1));
    const old = state[State.slotCount];
    const isLast = affordable < 1.5 * GROWTH * old;
    const count = Math.floor(isLast ? affordable : GROWTH * old);
    if (count > 1.1 * old) {
      slots.fill(0, 0, old);
      state[State.slotCount] = count;
      const scale = count / 2 ** 31;
      for (let block = recordsStart; block < state[State.recordsEnd]; block += BLOCK_WORDS) {
        const nodes = this.listBlock(block, -1);
        for (let i = 0; i < nodes.length; i++) {
          let slot = (hashPacked(heap, nodes[i] + 1) * scale) | 0;
          while (slots[slot] !== 0) slot = slot + 1 === count ? 0 : slot + 1;
          slots[slot] = nodes[i] + 1;
        }
      }
    }
    const slotCount = state[State.slotCount];
    const safe = slotCount - 2 * BATCH_PAIRS * (threads + 1);
    state[State.growAt] = Math.min(safe, slotCount * (isLast ? FULL_LOAD : USUAL_LOAD));
    return !this.isCrowded();
  }

  /** Looks for a packed ID from its home slot on. A slot holds the offset of a record's ID, or 0. */
  private probe(words: Int32Array, at: number, home: number, insert: boolean): number {
    const { heap, slots } = this;
    const slotCount = this.state[State.slotCount];
    for (let slot = home; ; slot = slot + 1 === slotCount ? 0 : slot + 1) {
      let stored = slots[slot];
      if (stored === 0) {
        if (!insert) return ABSENT;
        stored = this.insert(words, at, slot);
      }
      if (isSamePacked(heap, stored, words, at)) return stored - 1;
    }
  }

  /** Offers a new record to an empty slot, and returns what the slot then holds: another thread may come first. */
  private insert(words: Int32Array, at: number, slot: number): number {
    const { heap } = this;
    const length = packedLength(words[at]);
    if (this.free + 1 + length > this.blockEnd) {
      this.free = Atomics.add(this.state, State.recordsEnd, BLOCK_WORDS);
      this.blockEnd = this.free + BLOCK_WORDS;
    }
    const node = this.free;
    heap[node] = node + 1;
    for (let i = 0; i < length; i++) heap[node + 1 + i] = words[at + i];
    const rival = Atomics.compareExchange(this.slots, slot, 0, node + 1);
    if (rival !== 0) {
      heap.fill(0, node, node + 1 + length);
      return rival;
    }
    this.free = node + 1 + length;
    this.added++;
    return node + 1;
  }

  private listPage(page: number, mask: number): Int32Array {
    const { heap, chunk } = this;
    let count = 0;
    for (let node = page << PAGE_SHIFT, end = node + (1 << PAGE_SHIFT); node < end; node++) {
      chunk[count] = node;
      count += countWord(heap[node], mask);
    }
    return chunk.subarray(0, count);
  }

  private listBlock(block: number, mask: number): Int32Array {
    const { heap, chunk } = this;
    let count = 0;
    for (let node = block; node < block + BLOCK_WORDS && heap[node] !== 0; node += 1 + packedLength(heap[node + 1])) {
      chunk[count] = node;
      count += countWord(heap[node], mask);
    }
    return chunk.subarray(0, count);
  }
}

/** 1 for a negative word and, with a mask of all ones, for a positive one. It takes no branch. */
function countWord(word: number, mask: number): number {
  return (word | ((0 - word) & mask)) >>> 31;
}

/** Packs a batch's small integers from `limit` on, which are too large to stand at their own value. */
function packFrom(limit: number, batch: PairBatch): void {
  const { refs, refCount, words } = batch;
  for (let i = 0; i < refCount; i++) {
    if (refs[i] < limit) continue;
    const at = batch.wordCount;
    batch.wordCount = packSmall(refs[i], words, at);
    refs[i] = ~at;
  }
}
