import { PairBatch } from "../../lib/ids/pair-batch";
import type { Context } from "../base/log";
import { drainReader } from "./drain";
import type { ReadTotals } from "./messages";
import type { ReadOptions } from "./read-options";
import { openReader } from "./reader";

interface Extras {
  plainFiles?: string[];
  /** Lets the caller write out what it has gathered. It is also called after the last flush. */
  afterBlock?: () => Promise<void>;
}

/** Reads the whole input on this thread, into a batch that it then flushes, or into batches for a function. */
export async function readPairs(
  inputs: string[],
  options: ReadOptions,
  context: Context,
  target: PairBatch | ((batch: PairBatch) => void),
  { plainFiles, ...hooks }: Extras = {},
): Promise<ReadTotals> {
  const reader = await openReader(inputs, options, context, plainFiles);
  const afterBlock = async (): Promise<void> => {
    context.log.progress({ step: "reading", fraction: reader.fraction() });
    await hooks.afterBlock?.();
  };
  return drainReader(reader, typeof target === "function" ? new PairBatch(target) : target, { afterBlock });
}
