// The two steps of Snappy and LZ4. Both copy whole words, and so run into a page buffer's slack.
import type { PageBuffer } from "./file";

/** A longer literal is worth a call into the runtime. */
const LONG_LITERAL = 256;

export function copyLiteral(
  input: PageBuffer,
  read: number,
  output: PageBuffer,
  written: number,
  length: number,
): void {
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
export function copyMatch(view: DataView, written: number, offset: number, length: number): void {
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
