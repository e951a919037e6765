// Records that the threads have written to a spool, with the index of their blocks.
import type { Stage } from "../../../lib/blocks/block";
import { Spool, type SpoolMemory } from "../../../lib/blocks/spool";

/** The numbers that the index has for each block. */
const Entry = { address: 0, length: 1, kind: 2, count: 3, partition: 4, size: 5 } as const;

/** It survives `postMessage`. */
export interface Spooled {
  memory: SpoolMemory;
  /** Each thread's blocks in the order in which it wrote them, or all by partition. */
  index: Float64Array;
  blocks: number;
  records: number;
  bytes: number;
  /** If the index is by partition: the first block of each, and last the number of blocks. */
  starts: number[];
  /** The records of the largest partition. */
  mostRecords: number;
}

/** One thread's stage for writing to a spool. */
export function writeToSpool(memory: SpoolMemory): { stage: Stage; entries: number[] } {
  const spool = new Spool(memory);
  const entries: number[] = [];
  const stage: Stage = {
    wants: (): boolean => true,
    take(block): void {
      const words = block.words();
      entries.push(spool.put(words), words.length, block.kind, block.count, block.partition);
    },
    flush(): void {},
  };
  return { stage, entries };
}

/** Joins the entries of all threads, by a counting sort. With one partition they keep their order. */
export function indexSpool(memory: SpoolMemory, lists: Float64Array[], partitions = 1): Spooled {
  const starts = Array<number>(partitions + 1).fill(0);
  const records = Array<number>(partitions).fill(0);
  let words = 0;
  const forEachEntry = (visit: (list: Float64Array, at: number, partition: number) => void): void => {
    for (const list of lists)
      for (let at = 0; at < list.length; at += Entry.size) visit(list, at, list[at + Entry.partition] % partitions);
  };
  forEachEntry((list, at, partition): void => {
    starts[partition + 1]++;
    records[partition] += list[at + Entry.count];
    words += list[at + Entry.length];
  });
  for (let partition = 0; partition < partitions; partition++) starts[partition + 1] += starts[partition];
  const blocks = starts[partitions];
  const index = new Float64Array(new SharedArrayBuffer(8 * Entry.size * blocks));
  const next = starts.slice();
  forEachEntry((list, at, partition) => index.set(list.subarray(at, at + Entry.size), Entry.size * next[partition]++));
  const mostRecords = records.reduce((most, count) => Math.max(most, count));
  return { memory, index, blocks, records: records.reduce((a, b) => a + b), bytes: 4 * words, starts, mostRecords };
}

/** One thread's way to read the blocks. */
export class SpoolReader {
  private readonly spool: Spool;

  constructor(readonly spooled: Spooled) {
    this.spool = new Spool(spooled.memory);
  }

  /** Gives a stage the blocks from `start` to `end`, and yields after each. */
  *give(start: number, end: number, stage: Pick<Stage, "take">): Generator<void> {
    const { index, blocks } = this.spooled;
    for (let at = Entry.size * start; at < Entry.size * Math.min(end, blocks); at += Entry.size) {
      const words = (): Int32Array => this.spool.get(index[at + Entry.address], index[at + Entry.length]);
      const [kind, count, partition] = [Entry.kind, Entry.count, Entry.partition].map((field) => index[at + field] | 0);
      yield stage.take({ kind, count, partition, words });
    }
  }
}
