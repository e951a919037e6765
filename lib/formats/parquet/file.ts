import { readSync } from "node:fs";
import { viewOf } from "../../base/bytes";
import { damaged } from "./faults";

/** Decoders copy whole words, and run this far past what they were asked for. */
const SLACK = 64;

/** Bytes that are used again for one page after another. */
export class PageBuffer {
  bytes: Buffer = Buffer.alloc(SLACK);
  view: DataView = viewOf(this.bytes);

  /** Makes room for `length` bytes, and keeps the first `kept`. */
  reserve(length: number, kept = 0): this {
    if (length + SLACK <= this.bytes.length) return this;
    const larger = Buffer.allocUnsafeSlow(length + (length >> 3) + SLACK);
    this.bytes.copy(larger, 0, 0, kept);
    this.bytes = larger;
    this.view = viewOf(larger);
    return this;
  }
}

/** Fills the first `length` bytes from a place in a file. Threads may share the descriptor. */
export function readAt(fd: number, position: number, length: number, into: Buffer): Buffer {
  for (let done = 0; done < length; ) {
    const count = readSync(fd, into, done, length - done, position + done);
    if (count === 0) throw damaged("it has become shorter while it was read");
    done += count;
  }
  return into.subarray(0, length);
}

export function readerOf(fd: number): (position: number, length: number) => Buffer {
  return (position, length) => readAt(fd, position, length, Buffer.allocUnsafeSlow(length));
}
