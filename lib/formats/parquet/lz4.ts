// LZ4's block format (lz4_Block_format.md of lz4/lz4).
import type { PageBuffer } from "./file";

const MIN_MATCH = 4;
const HADOOP_HEADER_BYTES = 8;
/** A longer literal is worth a call into the runtime. */
const LONG_LITERAL = 256;

/** This and `copyMatch` copy whole words, and so run into a page buffer's slack. */
function copyLiteral(input: PageBuffer, read: number, output: PageBuffer, written: number, length: number): void {
  if (length > LONG_LITERAL) {
    input.bytes.copy(output.bytes, written, read, read + length);
    return;
  }
  const from = input.view;
  const to = output.view;
  for (let i = 0; i < length; i = (i + 8) | 0) {
    to.setInt32((written + i) | 0, from.getInt32((read + i) | 0, true), true);
    to.setInt32((written + i + 4) | 0, from.getInt32((read + i + 4) | 0, true), true);
  }
}

/** Repeats what lies `offset` bytes back. */
function copyMatch(view: DataView, written: number, offset: number, length: number): void {
  const source = (written - offset) | 0;
  if (offset < 4) {
    for (let i = 0; i < length; i++) view.setUint8(written + i, view.getUint8(source + i));
    return;
  }
  for (let i = 0; i < length; i = (i + 8) | 0) {
    view.setInt32((written + i) | 0, view.getInt32((source + i) | 0, true), true);
    view.setInt32((written + i + 4) | 0, view.getInt32((source + i + 4) | 0, true), true);
  }
}

/** Decompresses one block to `output` from `first` on, and returns its end there. */
function decompressBlock(
  input: PageBuffer,
  start: number,
  end: number,
  output: PageBuffer,
  first: number,
  limit: number,
): number {
  const from = input.view;
  let read = start;
  let written = first;
  while (read < end) {
    const token = from.getUint8(read++);
    let length = token >> 4;
    for (let more = length === 15 ? 255 : 0; more === 255 && read < end; length += more) more = from.getUint8(read++);
    if (length > end - read || length > limit - written) throw new Error("a literal is too long");
    copyLiteral(input, read, output, written, length);
    read += length;
    written += length;
    if (read === end) break;
    const offset = from.getUint16(read, true);
    read += 2;
    length = token & 15;
    for (let more = length === 15 ? 255 : 0; more === 255 && read < end; length += more) more = from.getUint8(read++);
    length += MIN_MATCH;
    if (read > end || offset === 0 || offset > written - first || length > limit - written)
      throw new Error("a copy is out of range");
    copyMatch(output.view, written, offset, length);
    written += length;
  }
  return written;
}

export function decompressLz4Raw(
  input: PageBuffer,
  start: number,
  end: number,
  output: PageBuffer,
  size: number,
): void {
  if (decompressBlock(input, start, end, output, 0, size) !== size) throw new Error("it has another size than stated");
}

/** Hadoop's frames: a size, and then blocks that each have their stored size first. False if the bytes are not those. */
function decompressFrames(input: PageBuffer, start: number, end: number, output: PageBuffer, size: number): boolean {
  let read = start;
  let written = 0;
  while (end - read >= HADOOP_HEADER_BYTES) {
    const frameEnd = written + input.view.getUint32(read);
    if (frameEnd > size) return false;
    read += 4;
    do {
      const blockEnd = read + 4 + input.view.getUint32(read);
      if (blockEnd > end) return false;
      written = decompressBlock(input, read + 4, blockEnd, output, written, frameEnd);
      read = blockEnd;
    } while (written < frameEnd);
  }
  return read === end && written === size;
}

/** The older codec, which parquet-mr writes in frames and others have written without. */
export function decompressLz4(input: PageBuffer, start: number, end: number, output: PageBuffer, size: number): void {
  if (!decompressFrames(input, start, end, output, size)) decompressLz4Raw(input, start, end, output, size);
}
