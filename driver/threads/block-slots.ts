// The blocks that the main thread reads for another thread, in memory that the two share.
import { BLOCK_BYTES } from "../../lib/formats";

/** Blocks in a worker's queue: enough that it is busy while the main thread parses one of its own. */
export const BLOCK_SLOTS = 3;

export function createSlots(): SharedArrayBuffer {
  return new SharedArrayBuffer(BLOCK_SLOTS * BLOCK_BYTES);
}

export function blockOf(slots: SharedArrayBuffer, slot: number): Uint8Array {
  return new Uint8Array(slots, slot * BLOCK_BYTES, BLOCK_BYTES);
}
