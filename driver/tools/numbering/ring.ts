// The ring buffer in which batches pass to the numbering thread and back.
import { MAX_BATCH_WORDS } from "../../../lib/ids/pair-batch";
import { BATCH_IDS, type IdBatch, type IdMemory, shareWords } from "./id-table";

export const RING_BATCHES = 64;
/** A thread that sleeps is woken once in so many batches, as waking it costs a good part of one batch's time. */
export const WAKE_BATCHES = 16;

/** The words of `control`, a cache line apart. The counts of batches may wrap around. */
export const Control = { worker: 0, sent: 16, numbered: 32 } as const;
export const WorkerState = { starting: 0, ready: 1, failed: 2 } as const;

/** It survives `postMessage`. */
export interface Ring {
  memory: IdMemory;
  control: Int32Array;
  refCounts: Int32Array;
  batches: Omit<IdBatch, "refCount">[];
}

export function createRing(memory: IdMemory): Ring {
  const createBatch = (): Ring["batches"][0] => ({ refs: shareWords(BATCH_IDS), words: shareWords(MAX_BATCH_WORDS) });
  const batches = Array.from({ length: RING_BATCHES }, createBatch);
  return { memory, control: shareWords(48), refCounts: shareWords(RING_BATCHES), batches };
}

export function batchAt({ batches, refCounts }: Ring, turn: number): IdBatch {
  const place = turn & (RING_BATCHES - 1);
  return { refs: batches[place].refs, refCount: refCounts[place], words: batches[place].words };
}
