// The input as the rules need it: edges with their scores, the values that link nothing, and the user's listed pairs.
import { defineKinds, Graph, type Kind } from "../../blocks/kinds";
import { addRecords, takePairs } from "../../blocks/pairs";
import type { RuleSettings } from "../../formats/common/rule-settings";
import { Id } from "../../ids/id";
import { BATCH_PAIRS, PairBatch } from "../../ids/pair-batch";
import { keyOfPacked } from "../../ids/value-node";
import { defineStep, type Mapper, mapRecords } from "../../steps/step";
import type { Task } from "../../steps/task";

export const Link = defineKinds("links", {
  /** A record's value of a key that only `--at-most-one` reads. */
  held: ["record", "value"],
  /** Its value for `--label-by`. */
  ranked: ["record", "value"],
  together: ["a", "b"],
  /** One end of a pair of `--apart`, with the pair's number. */
  apart: ["node", "pair"],
  /** What `--max-degree` has cut. The score is NaN if there is none. */
  ofHub: ["a", "b", "score"],
});

export const EDGES: Kind[] = [Graph.edge, Graph.scoredEdge];

const RECENT_SLOTS: number = 2 ** 13;
const SLOT_WORDS = 16;

export function keyOf({ words, at }: Id): number {
  return keyOfPacked(words, at);
}

/** Makes a function that tells whether it has been given an ID lately. */
function watchRecent(): (id: Id) => boolean {
  const slots = new Int32Array(RECENT_SLOTS * SLOT_WORDS);
  const earlier = new Id();
  return (id): boolean => {
    const at = SLOT_WORDS * (id.hash() & (RECENT_SLOTS - 1));
    if (id.equals(earlier.set(slots, at))) return true;
    if (id.length <= SLOT_WORDS) id.copyTo(slots, at);
    return false;
  };
}

/** Most rows of a matcher's output fail the score, and give two lone nodes each. Most repeats of those are dropped here. */
function sortScored(task: Task): Mapper {
  const [lone, edges] = [task.out(Graph.edge), task.out(Graph.scoredEdge)];
  const isRecent = watchRecent();
  const [first, second, field] = [new Id(), new Id(), new Id()];
  const scores = new Float64Array(BATCH_PAIRS);
  const batch = new PairBatch(({ refs, refCount }): void => {
    for (let i = 0; i < refCount; i += 2) {
      first.setRef(batch, i);
      if (refs[i] !== refs[i + 1] && !first.equals(second.setRef(batch, i + 1)))
        edges.write(first, second, field.setNumber(scores[i >> 1]));
      else if (!isRecent(first)) lone.write(first, first);
    }
  });
  batch.scores = scores;
  return takePairs([Graph.scoredEdge], batch);
}

/** Sets apart the values of the keys that link nothing. */
function sortValues(task: Task, { linkingKeys, ranking }: RuleSettings): Mapper {
  const [edges, held, ranked] = [Graph.edge, Link.held, Link.ranked].map((kind) => task.out(kind));
  const add = (record: Id, value: Id): void => {
    const key = task.isValue(value) ? keyOf(value) : 0;
    (key < linkingKeys ? edges : key === ranking?.key ? ranked : held).write(record, value);
  };
  return mapRecords(task, { [Graph.edge]: add, [Graph.scoredEdge]: add });
}

/** Takes the reader's pairs. */
export const sortLinks = defineStep<RuleSettings>({
  name: "links",
  map(task, settings): Mapper {
    const { keyNames = [], linkingKeys, bestScore } = settings;
    if (bestScore) return sortScored(task);
    if (keyNames.length > linkingKeys) return sortValues(task, settings);
    const edges = task.out(Graph.edge);
    return mapRecords(task, { [Graph.scoredEdge]: (a, b) => edges.write(a, b) }, [Graph.edge]);
  },
});

/** Gives all that links as plain edges, for a labelling. */
export const asEdges = defineStep({
  name: "edges",
  map(task): Mapper {
    const out = task.outBatches(Graph.edge);
    const pairs = new PairBatch((full) => out.addBatch(full));
    pairs.scores = new Float64Array(BATCH_PAIRS);
    const flush = (): void => pairs.flush();
    const wants = (kind: Kind): boolean => kind === Link.together || EDGES.includes(kind);
    return {
      wants,
      take(block): void {
        if (block.kind === Graph.edge) task.next.take(block);
        else if (wants(block.kind)) addRecords(block, pairs, flush);
      },
      flush,
    };
  },
});
