// `_changes` of a graph that was solved in memory: the earlier labels are streamed against the table.

import { LF, PADDING } from "../../../lib/base/bytes";
import { createChangeCounts } from "../../../lib/rows/changes";
import { sumOf } from "../../../lib/rows/volume";
import { listParts } from "../../jobs/datasets";
import { checkRead } from "../../jobs/reconcile";
import type { Changes } from "../../labels/prior";
import type { Dataset } from "../../runners/runner";
import { openStore } from "../../storage/open";
import { joinPieces, ThreadRows } from "../threads/rows";
import { type TablePool, tasksOf } from "./table";

const STEP = "finding changes";
/** The threads' rows are passed on after so many blocks each. */
const BLOCKS_PER_ROUND = 8;

/** Fills buffers with whole lines, and returns their length: 0 at the end. A last line without its end comes as it is. */
function cutLines(chunks: AsyncIterator<Buffer>): (buffer: Uint8Array) => Promise<number> {
  const held: Uint8Array[] = [];
  return async (buffer): Promise<number> => {
    let filled = 0;
    while (filled < buffer.length) {
      const chunk: Uint8Array | undefined = held.shift() ?? (await chunks.next()).value;
      if (chunk === undefined) return filled;
      const taken = Math.min(chunk.length, buffer.length - filled);
      buffer.set(chunk.subarray(0, taken), filled);
      filled += taken;
      if (taken < chunk.length) held.unshift(chunk.subarray(taken));
    }
    const whole = buffer.lastIndexOf(LF) + 1 || filled;
    held.unshift(buffer.slice(whole));
    return whole;
  };
}

async function* compareEarlier(pool: TablePool, earlier: Dataset, seen: SharedArrayBuffer): AsyncGenerator<Buffer> {
  const store = await openStore(earlier.path, pool.context);
  const chunks = store.read(await listParts(store, earlier))[Symbol.asyncIterator]();
  const fill = cutLines(chunks);
  let read = 0;
  const report = (): void => pool.context.log.progress({ step: STEP, fraction: read / earlier.bytes });
  try {
    for (let length = 1; length > 0; yield joinPieces(await pool.each("flushRows"))) {
      let left = BLOCKS_PER_ROUND * pool.threads;
      const next = async (buffer: Uint8Array): Promise<{ length: number; seen: SharedArrayBuffer } | undefined> => {
        if (left-- === 0) return undefined;
        length = await fill(buffer.subarray(0, -PADDING));
        read += length;
        return length === 0 ? undefined : { length, seen };
      };
      await pool.feed("compare", { next, take: (): void => {} }, report);
    }
  } finally {
    await chunks.return?.();
  }
}

export function findChangesInTable(pool: TablePool, earlier: Dataset | undefined): Changes {
  const counts = createChangeCounts();

  async function* text(): AsyncGenerator<Buffer> {
    const seen = new SharedArrayBuffer(4 * ((pool.main.table.nodesEnd >> 5) + 1));
    if (earlier) yield* compareEarlier(pool, earlier, seen);
    yield* new ThreadRows(pool, tasksOf(pool, STEP), (phase) => pool.forEach(phase, "writeAdded", seen)).text();
    const found = await pool.each("endChanges", seen);
    const { rows, bytes } = sumOf(found);
    if (earlier) checkRead("the driver", [earlier], rows, bytes);
    for (const name of ["added", "removed", "relabelled"] as const)
      for (const part of found) counts[name] += part[name];
  }

  return { counts, text };
}
