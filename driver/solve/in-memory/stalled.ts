// The batches for which the table had no room. A block of lists can give thousands of times its size in pairs, so
// beyond a few megabytes they wait in a scratch file, and nothing of them stays in memory.
import { closeSync, mkdirSync } from "node:fs";
import { MiB } from "../../../lib/base/bytes";
import { Appender, openScratchFile, readWords } from "../../../lib/base/scratch-file";
import type { BatchStorage, PairBatch } from "../../../lib/ids/pair-batch";

const HELD_BYTES: number = 4 * MiB;
/** In the file, a batch starts with its numbers of refs, words and levels, which follow in that order. */
const HEAD_WORDS = 3;

/** All batches are read into one array, since new ones would pile up by tens of megabytes before they are collected. */
function readBatches(fd: number, count: number, use: (batch: BatchStorage) => void): void {
  const head = new Int32Array(HEAD_WORDS);
  let body = new Int32Array(0);
  for (let done = 0, at = 0; done < count; done++) {
    readWords(fd, at, HEAD_WORDS, head);
    const [refCount, wordCount, levelCount] = head;
    const length = refCount + wordCount + levelCount;
    if (body.length < length) body = new Int32Array(2 * length);
    readWords(fd, at + HEAD_WORDS, length, body);
    at += HEAD_WORDS + length;
    use({
      refs: body.subarray(0, refCount),
      words: body.subarray(refCount, refCount + wordCount),
      levels: levelCount > 0 ? new Uint8Array(body.subarray(length - levelCount, length)) : undefined,
    });
  }
}

export class StalledBatches {
  private held: BatchStorage[] = [];
  private heldBytes = 0;
  private storedCount = 0;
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
    this.file.append(Int32Array.of(refCount, wordCount, levels?.length ?? 0), HEAD_WORDS);
    this.file.append(refs, refCount);
    this.file.append(words, wordCount);
    if (levels) this.file.append(new Int32Array(levels), levels.length);
    this.storedCount++;
  }

  /** Takes out each batch. `use` may add some again, and must copy what it keeps. */
  takeEach(use: (batch: BatchStorage) => void): void {
    const { held, storedCount, file } = this;
    [this.held, this.heldBytes, this.storedCount, this.file] = [[], 0, 0, undefined];
    try {
      for (const batch of held) use(batch);
      if (file) readBatches(file.fd, storedCount, use);
    } finally {
      if (file) closeSync(file.fd);
    }
  }

  close(): void {
    if (this.file) closeSync(this.file.fd);
    this.file = undefined;
  }
}
