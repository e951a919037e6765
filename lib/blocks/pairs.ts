// Between records and batches of pairs, which is what parsers make and what tables take.
import { addPair, Id } from "../ids/id";
import { BATCH_PAIRS, PairBatch } from "../ids/pair-batch";
import { eachRecord, type Stage } from "./block";
import { Channel } from "./channel";
import { Graph, type Kind } from "./kinds";

/** Every kind that a labelling takes for an edge. */
export const EDGE_KINDS: Kind[] = [Graph.edge, Graph.label, Graph.valueLabel];

/** A batch whose pairs go to a stage. */
export interface Pairs {
  batch: PairBatch;
  /** Gives the stage the pairs that are still held. It does not flush the stage. */
  flush(): void;
}

/** A stage that adds the records of some kinds to a batch. */
export function takePairs(kinds: Kind[], batch: PairBatch): Stage {
  const add = eachRecord((a, b) => addPair(batch, a, b));
  return {
    wants: (kind) => kinds.includes(kind),
    take: (block) => (kinds.includes(block.kind) ? add(block) : undefined),
    batchFor: (kind) => (kinds.includes(kind) ? batch : undefined),
    flush: () => batch.flush(),
  };
}

function packPairs(stage: Stage, kind: Kind, kindOfValues: Kind): Pairs {
  const [a, b, score] = [new Id(), new Id(), new Id()];
  const [ofIds, ofValues] = [new Channel(kind, stage), new Channel(kindOfValues, stage)];
  const scores = kind === Graph.scoredEdge ? new Float64Array(BATCH_PAIRS) : undefined;
  const batch = new PairBatch((): void => {
    for (let i = 0; i < batch.refCount; i += 2) {
      a.setRef(batch, i);
      const channel = kindOfValues !== kind && a.isValue ? ofValues : ofIds;
      channel.write(a, b.setRef(batch, i + 1), scores && score.setNumber(scores[i >> 1]));
    }
  });
  batch.scores = scores;
  return {
    batch,
    flush(): void {
      for (const held of [batch, ofIds, ofValues]) held.flush();
    },
  };
}

/**
 * Opens a batch whose pairs reach a stage as records of a kind, or of `kindOfValues` where the first ID is a key's value.
 * If the stage has a batch of its own for them, that is the one, and no record is ever made.
 */
export function openPairs(stage: Stage, kind: Kind, kindOfValues: Kind = kind): Pairs {
  const batch = stage.batchFor?.(kind);
  if (batch === undefined || batch !== stage.batchFor?.(kindOfValues)) return packPairs(stage, kind, kindOfValues);
  return { batch, flush: () => batch.flush() };
}
