import { PairBatch } from "../../lib/ids/pair-batch";
import type { Context } from "../base/log";
import { readAddressSpace } from "../base/machine";
import { openScanner } from "../simd/scanner";
import { blockOf, createThreadMemory } from "../simd/thread-memory";
import { type DrainHooks, drainReader } from "./drain";
import type { ReadTotals } from "./messages";
import type { ReadOptions } from "./read-options";
import { openReader } from "./reader";

export interface ScanOptions extends Pick<DrainHooks, "fast" | "buffer"> {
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
  { plainFiles, ...hooks }: ScanOptions = {},
): Promise<ReadTotals> {
  const reader = await openReader(inputs, options, context, plainFiles);
  const afterBlock = async (): Promise<void> => {
    context.log.progress({ step: "reading", fraction: reader.fraction() });
    await hooks.afterBlock?.();
  };
  return drainReader(reader, batch, { ...hooks, afterBlock });
}

/** The same into a batch of its own, which the SIMD scanner can fill. */
export function scanPairs(
  inputs: string[],
  options: ReadOptions,
  context: Context,
  drain: (batch: PairBatch) => void,
  extras: Pick<ScanOptions, "plainFiles" | "afterBlock"> = {},
): Promise<ReadTotals> {
  // The caller may need what address space there is.
  if (Number.isFinite(readAddressSpace())) return readPairs(inputs, options, context, new PairBatch(drain), extras);
  const own = createThreadMemory();
  const { batch, fast } = openScanner(own, drain);
  return readPairs(inputs, options, context, batch, { ...extras, fast, buffer: blockOf(own, 0) });
}
