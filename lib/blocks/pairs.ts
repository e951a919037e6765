// Between records and batches of pairs, which is what parsers make and what tables take.
import { copyArray } from "../base/bytes";
import { compactLength, Id } from "../ids/id";
import { copyPacked, MAX_PACKED_WORDS, unpackSmall } from "../ids/packed";
import { BATCH_PAIRS, FULL_WORDS, PairBatch } from "../ids/pair-batch";
import { isPackedValue } from "../ids/value-node";
import { type Block, FULL_BLOCK_WORDS, type Stage } from "./block";
import { countFields, Graph, type Kind } from "./kinds";

/** Every kind that a labelling takes for an edge. */
export const EDGE_KINDS: Kind[] = [Graph.edge, Graph.label, Graph.valueLabel];

/** The most words of a pair with its score. */
const MAX_PAIR_WORDS: number = 2 * MAX_PACKED_WORDS + 3;

const score: Id = new Id();

/** A way to give pairs to a stage: one by one to its batch, or a whole batch at a time. */
export interface Pairs {
  batch: PairBatch;
  addBatch(pairs: PairBatch): void;
  /** Gives the stage the pairs that are still held. It does not flush the stage. */
  flush(): void;
}

/** Adds the fields of a block's records to a batch, and calls `drain` whenever that is full. A score goes to its `scores`. */
export function addRecords(block: Pick<Block, "kind" | "words">, batch: PairBatch, drain: () => void): void {
  const { refs, scores } = batch;
  const isScored = block.kind === Graph.scoredEdge;
  const width = isScored ? 2 : countFields(block.kind);
  const words = block.words();
  for (let start = 0, at = 0; at < words.length; start = at) {
    // The records are copied as they lie, so the batch may have unused words between its IDs.
    const offset = batch.wordCount - start;
    let count = batch.refCount;
    while (at < words.length && count + width <= refs.length && offset + at < FULL_WORDS) {
      for (const end = count + width; count < end; at += compactLength(words[at]))
        refs[count++] = words[at] < 0 ? ~words[at] : ~(offset + at);
      if (!isScored) continue;
      (scores as Float64Array)[(count >> 1) - 1] = score.set(words, at).toNumber();
      at += score.length;
    }
    copyArray(words.subarray(start, at), batch.words, batch.wordCount);
    batch.refCount = count;
    batch.wordCount = offset + at;
    if (count + width > refs.length || batch.wordCount >= FULL_WORDS) drain();
  }
}

/** A stage that adds the records of some kinds to a batch. */
export function takePairs(kinds: Kind[], batch: PairBatch): Stage {
  const flush = (): void => batch.flush();
  return {
    wants: (kind) => kinds.includes(kind),
    take: (block) => (kinds.includes(block.kind) ? addRecords(block, batch, flush) : undefined),
    batchFor: (kind) => (kinds.includes(kind) ? batch : undefined),
    flush,
  };
}

/** Gathers pairs into blocks of one kind. */
class PairBlocks {
  private readonly words: Int32Array = new Int32Array(FULL_BLOCK_WORDS);
  private used = 0;
  private count = 0;

  constructor(
    private readonly kind: Kind,
    private readonly stage: Stage,
  ) {}

  /** Adds the pair that starts at `batch.refs[first]`. */
  add({ refs, words, scores }: PairBatch, first: number): void {
    let { used } = this;
    for (let i = first; i < first + 2; i++) {
      const small = refs[i] >= 0 ? refs[i] : unpackSmall(words, ~refs[i]);
      if (small >= 0) this.words[used++] = ~small;
      else used = copyPacked(words, ~refs[i], this.words, used);
    }
    if (this.kind === Graph.scoredEdge)
      used = score.setNumber((scores as Float64Array)[first >> 1]).copyTo(this.words, used);
    this.used = used;
    this.count++;
    if (used + MAX_PAIR_WORDS > FULL_BLOCK_WORDS) this.flush();
  }

  flush(): void {
    const { kind, count } = this;
    const words = this.words.subarray(0, this.used);
    this.used = this.count = 0;
    if (count > 0) this.stage.take({ kind, partition: 0, count, words: () => words });
  }
}

function packPairs(stage: Stage, kind: Kind, kindOfValues: Kind): Pairs {
  const ofIds = new PairBlocks(kind, stage);
  const ofValues = kindOfValues === kind ? undefined : new PairBlocks(kindOfValues, stage);
  const addBatch = (pairs: PairBatch): void => {
    const { refs, refCount, words } = pairs;
    for (let i = 0; i < refCount; i += 2)
      (ofValues && refs[i] < 0 && isPackedValue(words, ~refs[i]) ? ofValues : ofIds).add(pairs, i);
  };
  const batch = new PairBatch(addBatch);
  if (kind === Graph.scoredEdge) batch.scores = new Float64Array(BATCH_PAIRS);
  return {
    batch,
    addBatch,
    flush(): void {
      for (const held of [batch, ofIds, ofValues]) held?.flush();
    },
  };
}

/**
 * Opens the way for pairs that reach a stage as records of a kind, or of `kindOfValues` where the first ID is a key's value.
 * If the stage has a batch of its own for them, they go there, and no record is ever made.
 */
export function openPairs(stage: Stage, kind: Kind, kindOfValues: Kind = kind): Pairs {
  const batch = stage.batchFor?.(kind);
  if (batch === undefined || batch !== stage.batchFor?.(kindOfValues)) return packPairs(stage, kind, kindOfValues);
  return { batch, addBatch: (pairs) => batch.addBatch(pairs), flush: () => batch.flush() };
}
