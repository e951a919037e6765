import type { BlockInfo } from "../../lib/formats";
import { BATCH_PAIRS, PairBatch } from "../../lib/ids/pair-batch";
import type { Context } from "../base/log";
import { drainReader } from "./drain";
import type { ReadTotals } from "./messages";
import type { ReadOptions } from "./read-options";
import { openReader } from "./reader";

/** Where the pairs of a batch come from, by each pair's index. */
export interface Origins {
  /** As messages name it, so already escaped. */
  file: string;
  /** From 1. The pairs of a clique share a line, and each joins its first ID to another. */
  lines: Float64Array;
  /** NaN where there is none. */
  scores: Float64Array;
  /** For a record and its value, the slot of the value's column. */
  slots: Uint16Array;
  /** For those too, the value as it was written, if that is not how it is compared. As latin1. */
  written: (string | undefined)[];
}

/** Reads as `readPairs` does, and tells where each pair stands. A node that a line does not link is a pair with itself. */
export async function readEdges(
  inputs: string[],
  options: ReadOptions,
  context: Context,
  drain: (batch: PairBatch, origins: Origins) => void,
  afterBlock?: () => Promise<void>,
): Promise<ReadTotals> {
  const reader = await openReader(inputs, options, context);
  const origins: Origins = {
    file: "",
    lines: new Float64Array(BATCH_PAIRS),
    scores: new Float64Array(BATCH_PAIRS),
    slots: new Uint16Array(BATCH_PAIRS),
    written: [],
  };
  const batch = new PairBatch((full: PairBatch): void => drain(full, origins));
  let firstLine = 1;
  return drainReader(reader, batch, {
    beforeBlock(info: BlockInfo): void {
      const { name, lines } = reader.locate(info);
      if (name !== origins.file) batch.flush();
      origins.file = name;
      firstLine = lines + 1;
      context.log.progress({ step: "reading", fraction: reader.fraction() });
    },
    afterBlock,
    showsValues: true,
    trace(pair: number, line: number, score: number, slot: number, written?: string): void {
      origins.written[pair] = written;
      origins.lines[pair] = firstLine + line;
      origins.scores[pair] = score;
      origins.slots[pair] = slot;
    },
  });
}
