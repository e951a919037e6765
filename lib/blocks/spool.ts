// Lists of records, to be read as often as needed: in memory, and what does not fit there in an encrypted scratch file.
import { closeSync } from "node:fs";
import { tmpdir } from "node:os";
import { applyKey, drawKey } from "../base/scratch-cipher";
import { Appender, openScratchFile, readWords } from "../base/scratch-file";
import { MAX_BLOCK_WORDS } from "./block";

/** Whole records, at most `MAX_BLOCK_WORDS` of words. They lie at `start` among all the words ever stored. */
export interface Stretch {
  start: number;
  length: number;
}

export class Spool {
  /** The newest words. The earlier ones are in the file. */
  private readonly words: Int32Array;
  private readonly copy: Int32Array = new Int32Array(MAX_BLOCK_WORDS);
  private used = 0;
  private file: Appender | undefined;
  private key: Uint8Array = new Uint8Array(0);

  constructor(
    bytes: number,
    private readonly onRead: () => void,
  ) {
    this.words = new Int32Array(Math.max(MAX_BLOCK_WORDS, Math.floor(bytes / 4)));
  }

  /** Stores some records at the end of a list. */
  append(list: Stretch[], words: Int32Array): void {
    const { length } = words;
    if (this.used + length > this.words.length) this.spill();
    const start = (this.file?.size ?? 0) + this.used;
    const last = this.used > 0 ? list.at(-1) : undefined;
    if (last && last.start + last.length === start && last.length + length <= MAX_BLOCK_WORDS) last.length += length;
    else list.push({ start, length });
    this.words.set(words, this.used);
    this.used += length;
  }

  /** The words last until the next call, even if more are stored meanwhile. */
  read({ start, length }: Stretch): Int32Array {
    this.onRead();
    const at = start - (this.file?.size ?? 0);
    if (at >= 0) this.copy.set(this.words.subarray(at, at + length));
    else {
      readWords((this.file as Appender).fd, start, length, this.copy);
      applyKey(this.key, 4 * start, this.copy.subarray(0, length));
    }
    return this.copy.subarray(0, length);
  }

  clear(): void {
    if (this.file) closeSync(this.file.fd);
    this.file = undefined;
    this.used = 0;
  }

  private spill(): void {
    if (!this.file) {
      this.file = new Appender(openScratchFile(tmpdir()), tmpdir());
      this.key = drawKey();
    }
    applyKey(this.key, 4 * this.file.size, this.words.subarray(0, this.used));
    this.file.append(this.words, this.used);
    this.used = 0;
  }
}
