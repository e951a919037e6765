// The input, parsed by a pool's threads.

import { BLOCK_BYTES, type BlockInfo, type BlockReport } from "../../../lib/formats";
import type { Reader } from "../../input/blocks";
import { BYTES_PER_THREAD } from "../limits";
import type { ThreadPool } from "./pool";
import type { SolverThread } from "./solver-thread";

export interface Parsed {
  report: BlockReport;
  /** Whether the thread holds pairs for which it has no room. */
  isStalled: boolean;
}

export interface ParsingThread extends SolverThread {
  parse(slot: number, info: BlockInfo): Parsed;
}

/** Parses blocks until the input ends or a thread stalls. If no thread has stalled, the input has ended. */
export async function parseInput(
  pool: Pick<ThreadPool<ParsingThread>, "feed" | "startWorkers" | "context">,
  reader: Reader,
  step: string,
): Promise<{ isStalled: boolean }> {
  let isStalled = false;
  if (reader.inputBytes !== undefined) pool.startWorkers();
  const next = (buffer: Uint8Array): Promise<BlockInfo | undefined> =>
    isStalled ? Promise.resolve(undefined) : reader.next(buffer);
  const take = (info: BlockInfo, parsed: Parsed): void => {
    reader.account(info, parsed.report);
    isStalled ||= parsed.isStalled;
    // A pipe's size is known only once that much has come.
    if (info.sequence * BLOCK_BYTES >= BYTES_PER_THREAD) pool.startWorkers();
  };
  await pool.feed("parse", { next, take }, () => pool.context.log.progress({ step, fraction: reader.fraction() }));
  return { isStalled };
}
