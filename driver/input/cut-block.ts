import { LF, PADDING } from "../../lib/base/bytes";
import { MAX_LINE_BYTES } from "../../lib/formats/common/format";
import { findLastLineEnd, findLastRecordEnd } from "../../lib/formats/text/boundary";
import { type Dialect, isBreak } from "../../lib/formats/text/layout";
import type { ByteReader } from "./bytes/byte-reader";

/** The longest record, its CRLF, and a byte to show that nothing else follows the CR. */
const MAX_RECORD_BYTES: number = MAX_LINE_BYTES + 3;

export interface Cut {
  length: number;
  /** Holds the block if the caller's buffer could not. */
  bytes?: Uint8Array;
  isLast: boolean;
  /** For a file that its parsers read themselves: the block's rows, and the share of the file that ends with them. */
  range?: object;
  fraction?: number;
  /** Set, with a length of 0, if the next record is over the limit. */
  overlong?: { isQuoted: boolean };
}

/** Reads whole records into a buffer, and puts the start of the next one back. */
export async function cutBlock(source: ByteReader, given: Uint8Array, dialect: Dialect): Promise<Cut> {
  let buffer = Buffer.from(given.buffer, given.byteOffset, given.length);
  let filled = 0;
  for (;;) {
    const room = buffer.length - PADDING;
    const bytes = buffer.buffer === given.buffer ? undefined : buffer;
    filled += await source.fill(buffer.subarray(filled, room));
    if (filled < room) {
      if (filled > 0 && !isBreak(buffer[filled - 1])) buffer[filled++] = LF;
      return { length: filled, bytes, isLast: true };
    }
    const length = findLastRecordEnd(buffer.subarray(0, filled), dialect);
    if (length > 0) {
      source.putBack(Buffer.from(buffer.subarray(length, filled)));
      return { length, bytes, isLast: false };
    }
    if (room >= MAX_RECORD_BYTES) {
      const isQuoted = findLastLineEnd(buffer.subarray(0, filled)) > 0;
      return { length: 0, isLast: true, overlong: { isQuoted } };
    }
    const larger = Buffer.allocUnsafeSlow((8 * room > MAX_LINE_BYTES ? MAX_RECORD_BYTES : 4 * room) + PADDING);
    buffer.copy(larger, 0, 0, filled);
    buffer = larger;
  }
}
