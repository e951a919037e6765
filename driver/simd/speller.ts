// Runs spell.wat over the batch in a thread's memory.
import { BATCH_PAIRS } from "../../lib/ids/pair-batch";
import { type FastSpeller, ROW_BUFFER_BYTES } from "../../lib/rows/row-writer";
import { Address, batchStorageOf, instantiate, type ThreadMemory } from "./thread-memory";

interface Kernel {
  spellRows(ref: number, end: number, width: number, at: number): number;
}

/** It shares its batch with the scanner, so a thread may either parse or write, but not both at once. */
export function openSpeller(own: ThreadMemory): FastSpeller | undefined {
  const kernel = instantiate<Kernel>(own, "spell");
  if (kernel === undefined) return undefined;
  return {
    buffer: Buffer.from(own.memory.buffer, Address.rows, ROW_BUFFER_BYTES),
    storage: batchStorageOf(own, BATCH_PAIRS),
    spellRows: (refCount, width, at) =>
      kernel.spellRows(Address.refs, Address.refs + 4 * refCount, width, Address.rows + at) - Address.rows,
  };
}
