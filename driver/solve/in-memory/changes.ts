// `_changes` of a graph that was solved in memory: the earlier labels are streamed against the table.

import { LF, PADDING } from "../../../lib/base/bytes";
import { createChangeCounts } from "../../../lib/rows/changes";
import { sumOf } from "../../../lib/rows/volume";
import { ByteReader, sourceOfChunks } from "../../input/bytes/byte-reader";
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

/** Fills a buffer with whole lines, and returns their length: 0 at the end. A last line without its end comes as it is. */
async function fillLines(source: ByteReader, buffer: Uint8Array): Promise<number> {
  const filled = await source.fill(buffer);
  if (filled < buffer.length) return filled;
  const whole = buffer.lastIndexOf(LF) + 1 || filled;
  source.putBack(buffer.slice(whole));
  return whole;
}

async function* compareEarlier(pool: TablePool, earlier: Dataset, seen: SharedArrayBuffer): AsyncGenerator<Buffer> {
  const store = await openStore(earlier.path, pool.context);
  const source = new ByteReader(sourceOfChunks(store.read(await listParts(store, earlier))));
  let read = 0;
  const report = (): void => pool.context.log.progress({ step: STEP, fraction: read / earlier.bytes });
  try {
    for (let length = 1; length > 0; yield joinPieces(await pool.each("flushRows"))) {
      let left = BLOCKS_PER_ROUND * pool.threads;
      const next = async (buffer: Uint8Array): Promise<{ length: number; seen: SharedArrayBuffer } | undefined> => {
        if (left-- === 0) return undefined;
        length = await fillLines(source, buffer.subarray(0, -PADDING));
        read += length;
        return length === 0 ? undefined : { length, seen };
      };
      await pool.feed("compare", { next, take: (): void => {} }, report);
    }
  } finally {
    await source.close();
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
