// The memory of a node table. It is reserved once, at its largest, and the system backs only the pages that get
// used. So a table never moves, and threads can share it.
import { totalmem } from "node:os";
import { BATCH_PAIRS, MAX_BATCH_WORDS } from "../ids/pair-batch";

export interface TableLimits {
  /** The most memory that the table may touch. */
  bytes: number;
  /** The most nodes that it may hold, where that is limited too. */
  nodes?: number;
  /** The size of the text that will fill it, if known. It only tunes the table. */
  inputBytes?: number;
  /** How many threads will share it. */
  threads?: number;
}

/**
 * What a thread needs to open a table. It survives `postMessage`, which would cut a typed array's size in bytes to 32
 * bits: so the two large ones pass as buffers.
 */
export interface TableMemory {
  /** The words of small integers, at their own values, and from `recordsStart` on the records of all other IDs. */
  heap: SharedArrayBuffer;
  /** The hash index of the records. */
  slots: SharedArrayBuffer;
  /** 1 for each page of small integers that is in use. */
  pages: Uint8Array;
  /** The counters named by `State`. */
  state: Int32Array;
  recordsStart: number;
  budgetWords: number;
  maxNodes: number;
  threads: number;
}

export const State = {
  /** Integers below this stand at their own value. `UNDECIDED` until the first batch. */
  denseLimit: 0,
  /** The end of the small integers seen so far. */
  denseEnd: 1,
  recordsEnd: 2,
  recordCount: 3,
  slotCount: 4,
  /** The record count at which the index must grow. */
  growAt: 5,
  /** How often the table has been cleared. */
  epoch: 6,
  size: 7,
} as const;

export const UNDECIDED = -1;
export const PAGE_SHIFT = 10;
/** Threads take room for records in blocks of this many words. */
export const BLOCK_WORDS = 4096;
/** The most words that one batch can take: its IDs, a word before each, and the unused ends of blocks. */
const BATCH_HEAP_WORDS: number = 2 * (MAX_BATCH_WORDS + 2 * BATCH_PAIRS);
export const USUAL_LOAD = 0.5;
/** The load that the index may reach once memory keeps it from growing. */
export const FULL_LOAD = 0.7;

/** Nodes are positive 32-bit offsets into the heap. */
const MAX_HEAP_WORDS: number = 2 ** 31 - 2 ** 24;
/** The index never takes more of the budget, as the smallest record has three words. */
const INDEX_SHARE: number = 1 / 3;
const MAX_DENSE: number = 2 ** 29;
const DENSE_FOR_UNKNOWN_INPUT: number = 2 ** 25;
const MIN_BUDGET_WORDS: number = 2 ** 18;

/** About how much of a table one node takes, for IDs of this length that are no small integers. */
export function bytesPerNode(idBytes: number): number {
  return 4 * (2 + Math.max(2, Math.ceil(idBytes / 4)) + 1 / FULL_LOAD);
}

function chooseDenseWords({ nodes, inputBytes }: TableLimits, budgetWords: number): number {
  // Only records are counted, so a table with a node limit keeps every ID in one.
  if (nodes !== undefined) return 0;
  // A range much wider than the input has IDs is sparse, and would cost a page of memory for each of them.
  const plausible = inputBytes === undefined ? DENSE_FOR_UNKNOWN_INPUT : Math.max(2 ** 16, inputBytes / 6);
  return Math.floor(Math.min(plausible, MAX_DENSE, 0.75 * budgetWords) / BLOCK_WORDS) * BLOCK_WORDS;
}

function reserve(limits: TableLimits, budgetWords: number): TableMemory {
  const { threads = 1, nodes = Number.POSITIVE_INFINITY, inputBytes = 0 } = limits;
  const share = (bytes: number): SharedArrayBuffer => new SharedArrayBuffer(bytes);
  const recordsStart = chooseDenseWords(limits, budgetWords);
  const heapWords = Math.min(recordsStart + budgetWords, MAX_HEAP_WORDS);
  // Each thread may add one more batch after the last check, which must still find free slots.
  const spareSlots = 8 * BATCH_PAIRS * threads;
  const maxSlots = Math.ceil(Math.min(INDEX_SHARE * budgetWords, nodes / USUAL_LOAD)) + spareSlots;
  const state = new Int32Array(share(4 * State.size));
  state[State.denseLimit] = recordsStart === 0 ? 0 : UNDECIDED;
  state[State.recordsEnd] = recordsStart;
  state[State.slotCount] = Math.min(maxSlots, spareSlots + Math.min(inputBytes / 96, budgetWords / 8, 2 ** 23));
  state[State.growAt] = USUAL_LOAD * state[State.slotCount];
  return {
    heap: share(4 * (heapWords + threads * BATCH_HEAP_WORDS)),
    slots: share(4 * maxSlots),
    pages: new Uint8Array(share(recordsStart >> PAGE_SHIFT)),
    state,
    recordsStart,
    budgetWords: heapWords - recordsStart,
    maxNodes: nodes,
    threads,
  };
}

/** Linux starts no child of a process that has reserved more than the machine's memory in one piece. */
function fitMachine(limits: TableLimits, wanted: number): number {
  const most = (0.9 * totalmem()) / 4;
  return Math.min(wanted, Math.max(most / 2, most - chooseDenseWords(limits, wanted)) / (1 + INDEX_SHARE));
}

export function reserveTable(limits: TableLimits): TableMemory {
  const allowed = fitMachine(limits, Math.min(limits.bytes / 4, MAX_HEAP_WORDS));
  const wanted = Math.max(MIN_BUDGET_WORDS, Math.floor(allowed));
  for (let budgetWords = wanted; ; budgetWords >>= 1) {
    try {
      return reserve(limits, budgetWords);
    } catch (error) {
      // Where address space is limited (ulimit -v), a smaller table gives the same labels.
      if (!(error instanceof RangeError) || budgetWords <= MIN_BUDGET_WORDS) throw error;
    }
  }
}
