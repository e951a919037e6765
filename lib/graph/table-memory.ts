// The memory of a table. It is reserved once, at its largest, and the system backs only the pages that get used.
// So a table never moves, and threads can share it.
import { totalmem } from "node:os";
import { MiB } from "../base/bytes";
import { createLock, type Lock } from "../base/lock";
import { BATCH_PAIRS } from "../ids/pair-batch";

export interface TableLimits {
  /** The most memory that the table may touch. */
  bytes: number;
  /** The most nodes that it may hold, where that is limited too. */
  nodes?: number;
  /** The address space that it should keep within. Only the dense range is made smaller to achieve that. */
  reservable?: number;
  /** How wide the first batch may make the dense range, before the data have shown that it pays. */
  firstDense?: number;
  /** How many threads will share it. */
  threads?: number;
  /** Whether some of its IDs are the values of keys (see ids/value-node.ts). Those get pages of their own. */
  hasValues?: boolean;
  /** Whether other work may need its memory afterwards. It then reserves more address space: see `MAPPED_BYTES`. */
  isReplaced?: boolean;
}

/**
 * What a thread needs to open a table. It survives `postMessage`, which would cut a typed array's size in bytes to 32
 * bits: so the two large ones pass as buffers.
 */
export interface TableMemory {
  /** The dictionary: its records from the start on, and its hash index at the end. */
  dictionary: SharedArrayBuffer;
  /** One word for each number, in which a forest keeps its parents or an `IdMap` its values. */
  values: SharedArrayBuffer;
  /** For each page, where its records start and how many words each takes. */
  pageStarts: Int32Array;
  pageWidths: Uint16Array;
  /** The counters named by `TableHeader`. */
  header: Int32Array;
  /** The first lock guards additions to the dictionary, and the second changes to the values. */
  dictionaryLock: Lock;
  valuesLock: Lock;
  /** The number of the first record. The numbers below it are kept for small integers. */
  firstRecord: number;
  firstDense: number;
  budgetWords: number;
  maxNodes: number;
  threads: number;
  hasValues: boolean;
}

export const TableHeader = {
  /** An integer below this is its own number, and has no record. */
  denseEnd: 0,
  slotCount: 1,
  /** How many of a slot's bits hold a record's number. The others hold bits of its hash. */
  numberBits: 2,
  /** The counts of records and of pages at which the index must be rebuilt. */
  recordLimit: 3,
  pageLimit: 4,
  /** Rises whenever the records are dropped. */
  epoch: 5,
  /** The most words that pages took before they were dropped, which stay resident. */
  residentWords: 6,
  /** 1 if a small integer has a record. */
  hasSmallRecords: 7,
  /** The records, and the share of the input read in parts of 2^30, when the index last grew. */
  lastRecords: 8,
  lastRead: 9,
  /** 1 once some thread has had a batch. */
  hasBegun: 10,
  // These change with every batch, so they have a cache line of their own.
  recordCount: 32,
  pageCount: 33,
  recordsEnd: 34,
  size: 48,
} as const;

/** Numbers come in pages of this many. A page's records all have one width, so a number gives its record's place. */
export const PAGE_SHIFT = 9;
export const PAGE_SIZE: number = 1 << PAGE_SHIFT;
/** A page of wide records leaves some of its numbers unused, to stay within this. */
export const MAX_PAGE_WORDS = 8192;
/** One batch opens fewer pages than this: two for each width, and a few that it fills. */
const BATCH_PAGES = 128;
/** The dense range grows in steps of this. */
export const DENSE_STEP: number = 2 ** 16;
export const FULL_LOAD = 0.75;

/** Records lie at positive 32-bit offsets. */
const MAX_BUDGET_WORDS: number = 2 ** 31 - 2 ** 24;
const MIN_BUDGET_WORDS: number = 2 ** 18;
/** Small integers have up to nine digits. */
const MAX_DENSE: number = 1e9 + DENSE_STEP;
/** Values take no more of the budget than this, as the narrowest record has two words. */
const VALUES_SHARE: number = 1 / 3;
const FIRST_SLOTS: number = 2 ** 15;
/** glibc may take a smaller buffer from its heap, where all of it is resident at once and stays so after it is freed. */
const MAPPED_BYTES: number = 33 * MiB;
/** For a table with less memory than this, that does not matter. */
const LEAST_MAPPED_BUDGET: number = 4 * MiB;

/** The limits of a table that has `share` of some memory. The rest may hold another, which has no dense range. */
export function shareOf({ bytes, nodes, reservable }: TableLimits, share: number): TableLimits {
  const others = (1 - share) * bytes * (1 + VALUES_SHARE);
  return { bytes: share * bytes, nodes, reservable: reservable === undefined ? undefined : reservable - others };
}

/** About how much of a table one node takes, at most, for IDs of this length. */
export function bytesPerNode(idBytes: number): number {
  return 4 * (2 + Math.max(2, Math.ceil(idBytes / 4)) * (idBytes > 60 ? 1.2 : 1) + 1 / FULL_LOAD);
}

/** Sets the index's size, and the counts at which it must grow again. Later records are taken to be like those so far. */
export function sizeIndex({ header, threads }: TableMemory, slotCount: number): void {
  // Each thread may add one more batch after the last check.
  const recordLimit = Math.min(FULL_LOAD * slotCount, slotCount - 2 * BATCH_PAIRS * (threads + 1));
  const sparePages = BATCH_PAGES * threads;
  const growth = Math.min(recordLimit / Math.max(1, header[TableHeader.recordCount]), 8);
  const pages = Math.max(recordLimit / PAGE_SIZE, header[TableHeader.pageCount] * Math.max(1, growth)) + 2 * sparePages;
  const numberBits = Math.min(31, Math.ceil(Math.log2(pages * PAGE_SIZE)));
  header[TableHeader.slotCount] = slotCount;
  header[TableHeader.numberBits] = numberBits;
  header[TableHeader.recordLimit] = recordLimit;
  header[TableHeader.pageLimit] = 2 ** (numberBits - PAGE_SHIFT) - sparePages - 1;
}

function reserve(
  { threads = 1, nodes, firstDense = DENSE_STEP, hasValues = false, isReplaced }: TableLimits,
  budgetWords: number,
  denseWords: number,
): TableMemory {
  const share = (bytes: number): SharedArrayBuffer => new SharedArrayBuffer(bytes);
  const least = isReplaced && 4 * budgetWords >= LEAST_MAPPED_BUDGET ? MAPPED_BYTES : 0;
  // Only records are counted, so a table with a node limit keeps every ID in one.
  const dense = nodes === undefined ? Math.min(denseWords, 0.9 * budgetWords) : 0;
  const firstRecord = Math.floor(dense / DENSE_STEP) * DENSE_STEP;
  const pages = Math.ceil((VALUES_SHARE * budgetWords) / PAGE_SIZE) + threads * BATCH_PAGES;
  const memory: TableMemory = {
    dictionary: share(Math.max(least, 4 * (budgetWords + threads * BATCH_PAGES * MAX_PAGE_WORDS))),
    values: share(Math.max(least, 4 * (firstRecord + pages * PAGE_SIZE))),
    pageStarts: new Int32Array(share(4 * pages)),
    pageWidths: new Uint16Array(share(2 * pages)),
    header: new Int32Array(share(4 * TableHeader.size)),
    dictionaryLock: createLock(),
    valuesLock: createLock(),
    firstRecord,
    firstDense: Math.min(
      DENSE_STEP * Math.ceil(firstDense / DENSE_STEP),
      firstRecord,
      Math.max(DENSE_STEP, budgetWords / 8),
    ),
    budgetWords,
    maxNodes: nodes ?? Number.POSITIVE_INFINITY,
    threads,
    hasValues,
  };
  sizeIndex(memory, FIRST_SLOTS);
  return memory;
}

export function reserveTable(limits: TableLimits): TableMemory {
  // Linux starts no child of a process that has reserved more than the machine's memory in one piece.
  const most = (0.9 * totalmem()) / 4;
  const allowed = Math.min(limits.bytes / 4, MAX_BUDGET_WORDS, (0.85 * most) / (1 + VALUES_SHARE));
  const space = Math.min(most, (limits.reservable ?? Number.POSITIVE_INFINITY) / 4);
  for (let budgetWords = Math.max(MIN_BUDGET_WORDS, Math.floor(allowed)); ; budgetWords >>= 1) {
    try {
      const denseWords = Math.max(0, space - (1 + VALUES_SHARE) * budgetWords);
      return reserve(limits, budgetWords, Math.min(MAX_DENSE, denseWords));
    } catch (error) {
      // Where address space is limited (ulimit -v), a smaller table gives the same labels.
      if (!(error instanceof RangeError) || budgetWords <= MIN_BUDGET_WORDS) throw error;
    }
  }
}
