import { readSync } from "node:fs";
import { viewOf } from "../../base/bytes";
import { applyKey, findKey } from "../../base/scratch-cipher";
import { damaged, tooManyPages } from "./faults";

/** Decoders copy whole words, and run this far past what they were asked for. */
export const SLACK = 64;

/** Turns `input` from `start` to `end` into exactly `size` bytes, for which `output` has room. */
export type Codec = (input: PageBuffer, start: number, end: number, output: PageBuffer, size: number) => void;

/** The buffers of all columns together may take as much as this many of the largest pages. */
const MOST_PAGES = 4;

/** Bytes that are used again for one page after another. */
export class PageBuffer {
  bytes: Buffer = Buffer.alloc(SLACK);
  view: DataView = viewOf(this.bytes);

  constructor(private readonly memory?: PageMemory) {}

  /** Makes room for `length` bytes, and keeps the first `kept`. */
  reserve(length: number, kept = 0): this {
    if (length + SLACK <= this.bytes.length) return this;
    const size = length + (length >> 4) + SLACK;
    this.memory?.take(size - this.bytes.length);
    const larger = Buffer.allocUnsafeSlow(size);
    this.bytes.copy(larger, 0, 0, kept);
    this.bytes = larger;
    this.view = viewOf(larger);
    return this;
  }
}

/** What the readers of one thread share. */
export class PageMemory {
  /** The page that was last loaded, as it is stored. */
  readonly stored: PageBuffer = new PageBuffer(this);
  private taken = 0;

  constructor(readonly maxPageBytes: number) {}

  take(bytes: number): void {
    this.taken += bytes;
    if (this.taken > MOST_PAGES * this.maxPageBytes) throw tooManyPages(MOST_PAGES * this.maxPageBytes);
  }
}

/** Fills the first `length` bytes from a place in a file. Threads may share the descriptor. A copy may be encrypted. */
export function readAt(fd: number, position: number, length: number, into: Buffer): Buffer {
  for (let done = 0; done < length; ) {
    const count = readSync(fd, into, done, length - done, position + done);
    if (count === 0) throw damaged("it has become shorter while it was read");
    done += count;
  }
  const bytes = into.subarray(0, length);
  const key = findKey(fd);
  if (key) applyKey(key, position, bytes);
  return bytes;
}

export function readerOf(fd: number): (position: number, length: number) => Buffer {
  return (position, length) => readAt(fd, position, length, Buffer.allocUnsafeSlow(length));
}
