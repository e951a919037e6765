import type { PairBatch } from "../../lib/ids/pair-batch";
import type { Context } from "../base/log";
import { drainReader } from "./drain";
import type { ReadOptions } from "./read-options";
import { openReader, type ReadTotals } from "./reader";

export interface ReadExtras {
  plainFiles?: string[];
  /** Lets the caller write out what it has gathered. It is also called after the last flush. */
  afterBlock?: () => Promise<void>;
}

/** Reads the whole input into a batch on this thread, and flushes it. */
export async function readPairs(
  inputs: string[],
  options: ReadOptions,
  context: Context,
  batch: PairBatch,
  extras: ReadExtras = {},
): Promise<ReadTotals> {
  const reader = await openReader(inputs, options, context, extras.plainFiles);
  const afterBlock = async (): Promise<void> => {
    context.log.progress({ step: "reading", fraction: reader.fraction() });
    await extras.afterBlock?.();
  };
  return drainReader(reader, batch, { afterBlock });
}
