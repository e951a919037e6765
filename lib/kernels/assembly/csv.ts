// From lines of TAB-separated cells to comma-separated ones.
import { COMMA, LF, TAB } from "./ascii";
import { LAST_CONTROL, QUOTES, setResult } from "./vectors";

const CR_LF: u32 = 0x0a0d;

/**
 * Copies cells to `to`, each between the first `openBytes` of `open` and the first `closeBytes` of `close`, and before
 * a comma or CR LF. It stops at a cell that holds a quote or `oddByte`, is longer than `longest`, or is shorter than its
 * first byte's entry in `shortest`, where 255 stands for any length. Returns that cell's start, or `stop`. Its further
 * results are the end of what it has written, the number of lines that it has ended, and whether the first byte of a
 * cell that it has met has an entry in `watched`.
 */
export function copyPlainCells(
  from: usize,
  stop: usize,
  to: usize,
  open: u32,
  openBytes: u32,
  close: u32,
  closeBytes: u32,
  oddByte: i32,
  longest: u32,
  shortest: usize,
  watched: usize,
): usize {
  const oddBytes = i8x16.splat(<i8>oddByte);
  let start = from;
  let out = to;
  let lines: u32 = 0;
  let seen: u32 = 0;
  while (start < stop) {
    const first = <usize>load<u8>(start);
    seen |= <u32>load<u8>(watched + first);
    store<u32>(out, open);
    const text = out + openBytes;
    let length: u32 = 0;
    let marks = 0;
    do {
      const bytes = v128.load(start + length);
      v128.store(text + length, bytes);
      const odd = v128.or(i8x16.eq(bytes, QUOTES), i8x16.eq(bytes, oddBytes));
      marks = i8x16.bitmask(v128.or(odd, i8x16.le_u(bytes, LAST_CONTROL)));
      length += 16;
    } while (marks === 0);
    length += ctz(marks) - 16;
    const ending = <u32>load<u8>(start + length);
    if (ending - TAB > LF - TAB || length > longest) break;
    if (min(length, 254) < <u32>load<u8>(shortest + first)) break;
    const isLast = <u32>(ending === LF);
    store<u32>(text + length, close);
    store<u16>(text + length + closeBytes, select(CR_LF, COMMA, isLast));
    out = text + length + closeBytes + 1 + isLast;
    lines += isLast;
    start += length + 1;
  }
  setResult(0, out);
  setResult(1, lines);
  setResult(2, seen);
  return start;
}
