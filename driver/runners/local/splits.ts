// Cuts a job's input into the shares of its mappers.
import { closeSync, createReadStream, openSync, readSync } from "node:fs";
import { KiB, LF, MiB } from "../../../lib/base/bytes";
import { localStore } from "../../storage/local";
import type { Dataset } from "../runner";

/** A smaller share is not worth a process of its own. */
const LEAST_SPLIT: number = MiB;

/** Whole lines of one file. */
interface Range {
  path: string;
  start: number;
  end: number;
}

/** One mapper's input: ranges of one dataset. */
export type Split = Range[];

/** The start of the first line that begins after `from`. */
function findLineStart(path: string, from: number): number {
  const fd = openSync(path, "r");
  const window = Buffer.alloc(16 * KiB);
  try {
    for (let at = from; ; ) {
      const size = readSync(fd, window, 0, window.length, at);
      const feed = window.subarray(0, size).indexOf(LF);
      if (feed >= 0 || size === 0) return at + feed + 1;
      at += size;
    }
  } finally {
    closeSync(fd);
  }
}

/** About one split for each slot, since the larger a mapper's share is, the more its union-find removes. */
export async function makeSplits(datasets: Dataset[], slots: number): Promise<Split[]> {
  const size = Math.max(LEAST_SPLIT, Math.ceil(datasets.reduce((sum, { bytes }) => sum + bytes, 0) / slots));
  const splits: Split[] = [];
  for (const dataset of datasets) {
    const files = (await localStore.files(dataset.path)) ?? [];
    let room = 0;
    for (const { path, bytes } of files.filter((file) => file.path.startsWith(`${dataset.path}/part-`))) {
      for (let start = 0; start < bytes; ) {
        if (room <= 0) {
          splits.push([]);
          room = size;
        }
        const end = bytes - start > room ? findLineStart(path, start + room) : bytes;
        splits[splits.length - 1].push({ path, start, end });
        room -= end - start;
        start = end;
      }
    }
  }
  return splits;
}

export async function* readSplit(split: Split): AsyncGenerator<Buffer> {
  for (const { path, start, end } of split)
    yield* createReadStream(path, { start, end: end - 1, highWaterMark: 128 * KiB });
}
