import { BLOCK_BYTES, type BlockInfo, createParser, type ParserOptions } from "../../lib/formats";
import type { PairBatch } from "../../lib/ids/pair-batch";
import type { Reader } from "./blocks";
import type { ReadTotals } from "./messages";

export interface DrainHooks extends ParserOptions {
  beforeBlock?: (info: BlockInfo) => void;
  afterBlock?: () => Promise<void>;
}

/** Parses all that a reader has on this thread, flushes the batch and closes the reader. */
export async function drainReader(reader: Reader, batch: PairBatch, hooks: DrainHooks = {}): Promise<ReadTotals> {
  try {
    const parser = createParser(reader.setup, batch, hooks);
    const buffer = new Uint8Array(BLOCK_BYTES);
    for (let info = await reader.next(buffer); info; info = await reader.next(buffer)) {
      hooks.beforeBlock?.(info);
      reader.account(info, parser.parse(buffer, info));
      await hooks.afterBlock?.();
    }
    batch.flush();
    await hooks.afterBlock?.();
    return reader.finish();
  } finally {
    await reader.close();
  }
}
