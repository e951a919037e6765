// The batches for which the table had no room. A block of lists can give thousands of times its size in pairs, so
// beyond a few megabytes they wait in a scratch file.
import { closeSync, mkdirSync } from "node:fs";
import { MiB } from "../../../lib/base/bytes";
import { Appender, type Extent, openScratchFile, readWords } from "../../../lib/base/scratch-file";
import type { BatchStorage, PairBatch } from "../../../lib/ids/pair-batch";

const HELD_BYTES: number = 4 * MiB;

interface Stored {
  refs: Extent;
  words: Extent;
  levels?: Uint8Array;
}

function read({ fd, start, length }: Extent): Int32Array {
  const words = new Int32Array(length);
  readWords(fd, start, length, words);
  return words;
}

export class StalledBatches {
  private held: BatchStorage[] = [];
  private heldBytes = 0;
  private stored: Stored[] = [];
  private file: Appender | undefined;

  constructor(private readonly folder: string) {}

  get isEmpty(): boolean {
    return this.held.length === 0;
  }

  add(batch: PairBatch): void {
    const { refs, refCount, words, wordCount, levels } = batch;
    if (this.heldBytes < HELD_BYTES) {
      this.held.push(batch.copy());
      this.heldBytes += 4 * (refCount + wordCount);
      return;
    }
    if (this.file === undefined) mkdirSync(this.folder, { recursive: true });
    this.file ??= new Appender(openScratchFile(this.folder), this.folder);
    this.stored.push({
      refs: this.file.append(refs, refCount),
      words: this.file.append(words, wordCount),
      levels: levels?.slice(),
    });
  }

  /** Takes out each batch. `use` may add some again. */
  takeEach(use: (batch: BatchStorage) => void): void {
    const { held, stored, file } = this;
    [this.held, this.heldBytes, this.stored, this.file] = [[], 0, [], undefined];
    try {
      for (const batch of held) use(batch);
      for (const { refs, words, levels } of stored) use({ refs: read(refs), words: read(words), levels });
    } finally {
      if (file) closeSync(file.fd);
    }
  }

  close(): void {
    if (this.file) closeSync(this.file.fd);
    this.file = undefined;
  }
}
