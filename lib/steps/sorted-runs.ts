// The external merge sort, for a partition that outgrows its sort buffer. Each bufferful is spilled as a sorted run.
import { FULL_BLOCK_WORDS, MAX_BLOCK_WORDS } from "../blocks/block";
import { type Kind, skipRecord } from "../blocks/kinds";
import { Spool, type SpoolMemory } from "../blocks/spool";
import { compareKeys, type RecordOrder } from "./record-order";
import type { SortBuffer } from "./sort-buffer";

/** In a run, the key's hash and the kind come before each record. */
const HEAD_WORDS = 2;

/** The addresses and lengths of a run's pieces, each of which holds whole records. */
type Run = [address: number, length: number][];

/** The record of a run that comes next. */
class RunReader {
  hash = 0;
  kind: Kind = 0;
  words: Int32Array = new Int32Array(0);
  start = 0;
  end = 0;
  private piece = 0;

  constructor(
    private readonly run: Run,
    private readonly spool: Spool,
  ) {}

  /** False at the end of the run. */
  advance(): boolean {
    if (this.end === this.words.length) {
      if (this.piece === this.run.length) return false;
      this.words = this.spool.get(...this.run[this.piece++]);
      this.end = 0;
    }
    this.hash = this.words[this.end];
    this.kind = this.words[this.end + 1];
    this.start = this.end + HEAD_WORDS;
    this.end = skipRecord(this.kind, this.words, this.start);
    return true;
  }
}

export class SortedRuns {
  private runs: Run[] = [];
  /** The runs that are being merged, as a heap with the next record first. */
  private heap: RunReader[] = [];
  private readonly spool: Spool;
  private readonly piece: Int32Array = new Int32Array(MAX_BLOCK_WORDS);
  private readonly mostMerged: number;

  /** `bytes` is for the pieces that are read at once. The runs go to the spool `memory`. */
  constructor(
    bytes: number,
    private readonly memory: SpoolMemory,
    private readonly buffer: SortBuffer,
    private readonly order: RecordOrder,
  ) {
    this.spool = new Spool(memory);
    this.mostMerged = Math.max(2, Math.floor(bytes / (4 * MAX_BLOCK_WORDS)));
  }

  get isEmpty(): boolean {
    return this.runs.length === 0;
  }

  /** Sorts the buffer, and moves its records to a new run. */
  spill(): void {
    this.buffer.sortAll();
    this.runs.push(this.append([]));
  }

  /** After the last spill. Too many runs are first merged into fewer. */
  beginMerge(onProgress: () => void): void {
    while (this.runs.length > this.mostMerged) {
      const merged: Run = [];
      for (this.open(this.runs.splice(0, this.mostMerged)); this.refill(); onProgress()) this.append(merged);
      this.runs.push(merged);
    }
    this.open(this.runs);
  }

  /** Replaces the buffer's records by the next ones of the merge, grouped and in order. False if there are none. */
  refill(): boolean {
    const { buffer, heap } = this;
    buffer.clear();
    while (heap.length > 0 && !buffer.isFull) {
      const [next] = heap;
      buffer.addRecord(next.hash, next.kind, next.words, next.start, next.end);
      if (next.advance()) this.sink(next);
      else if (heap.length > 1) this.sink(heap.pop() as RunReader);
      else heap.pop();
    }
    buffer.groupSorted();
    return buffer.count > 0;
  }

  clear(): void {
    this.runs = [];
    this.spool.clear();
  }

  /** Moves the buffer's sorted records to the end of a run. */
  private append(run: Run): Run {
    const { piece, buffer } = this;
    const { words, starts, hashes, kinds, sorted } = buffer;
    let used = 0;
    const store = (): void => {
      if (used > 0) run.push([this.spool.put(piece.subarray(0, used)), used]);
      used = 0;
    };
    for (let i = 0; i < buffer.count; i++) {
      const record = sorted[i];
      const end = starts[record + 1];
      if (used + HEAD_WORDS + end - starts[record] > FULL_BLOCK_WORDS) store();
      piece[used++] = hashes[record];
      piece[used++] = kinds[record];
      for (let at = starts[record]; at < end; at++) piece[used++] = words[at];
    }
    store();
    buffer.clear();
    return run;
  }

  private open(runs: Run[]): void {
    const readers = runs.map((run) => new RunReader(run, new Spool(this.memory)));
    this.heap = readers.filter((reader) => reader.advance()).sort((a, b) => this.compare(a, b));
  }

  /** Puts a reader in the heap's first place, and lets it sink to where it belongs. */
  private sink(reader: RunReader): void {
    const { heap } = this;
    let place = 0;
    for (let child = 1; child < heap.length; place = child, child = 2 * child + 1) {
      if (child + 1 < heap.length && this.compare(heap[child + 1], heap[child]) < 0) child++;
      if (this.compare(reader, heap[child]) <= 0) break;
      heap[place] = heap[child];
    }
    heap[place] = reader;
  }

  private compare(a: RunReader, b: RunReader): number {
    const byKey = a.hash - b.hash || compareKeys(a.words, a.start, b.words, b.start);
    return byKey || a.kind - b.kind || this.order.compare(a.kind, a.words, a.start, b.words, b.start);
  }
}
