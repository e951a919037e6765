// Cuts and sums the stored rows of labels: `node TAB label`, with or without `TAB entity`. All text ends with a line feed.

import * as L from "../layout";
import { LF, TAB } from "./ascii";
import { hashText, xxh32 } from "./hashes";
import { pack, unpackSmall } from "./pack";
import { LAST_CONTROL, LINE_FEEDS, setResult } from "./vectors";

/** The first byte from `from` on that is below a space. */
function findControl(from: usize): usize {
  let at = from - 16;
  let marks = 0;
  do {
    at += 16;
    marks = i8x16.bitmask(i8x16.le_u(v128.load(at), LAST_CONTROL));
  } while (marks === 0);
  return at + ctz(marks);
}

function findFeed(from: usize): usize {
  let at = from - 16;
  let marks = 0;
  do {
    at += 16;
    marks = i8x16.bitmask(i8x16.eq(v128.load(at), LINE_FEEDS));
  } while (marks === 0);
  return at + ctz(marks);
}

/**
 * Packs lines of `width` cells as records (see blocks/kinds.ts) at `to`, until the next would pass `full` or a line has
 * other cells. Returns where it stopped. Its further results are the number of records, and their end.
 */
export function packRows(from: usize, stop: usize, width: u32, idBytes: u32, to: usize, full: usize): usize {
  let start = from;
  let end = to;
  let count: u32 = 0;
  for (; start < stop; count++) {
    let at = start;
    let free = end;
    let left = width;
    for (; left > 0; left--) {
      const control = inline.always(findControl(at));
      if (load<u8>(control) !== (left === 1 ? LF : TAB) || control - at > idBytes) break;
      if (control === at) {
        store<i32>(free, 0);
        free += 4;
      } else {
        const next = inline.always(pack(at, control, free));
        const small = inline.always(unpackSmall(free));
        if (small >= 0) store<i32>(free, ~small);
        free = small >= 0 ? free + 4 : next;
      }
      at = control + 1;
    }
    if (left > 0 || (free > full && count > 0)) break;
    start = at;
    end = free;
  }
  setResult(0, count);
  setResult(1, <u32>end);
  return start;
}

/** Returns the sum of each line's XXH32. Its further result is the number of lines. */
export function sumLines(from: usize, stop: usize): u32 {
  let checksum: u32 = 0;
  let lines: u32 = 0;
  for (let start = from; start < stop; lines++) {
    const feed = inline.always(findFeed(start));
    checksum += inline.always(xxh32(start, feed));
    start = feed + 1;
  }
  setResult(0, lines);
  return checksum;
}

/**
 * Describes each row in `rows`, with places that count from `base` and the hash of the cell numbered `cell`, and returns
 * the end of `rows`. A line that is no row is left out. Its further results are the number of lines and, if `isSummed`,
 * the sum that `sumLines` gives. A line shorter than `wideBytes` is a row whatever follows its node and a TAB.
 */
export function cutRows(
  base: usize,
  from: usize,
  stop: usize,
  cell: u32,
  isSummed: bool,
  idBytes: u32,
  wideBytes: u32,
  rows: usize,
): usize {
  let row = rows;
  let checksum: u32 = 0;
  let lines: u32 = 0;
  for (let start = from; start < stop; lines++) {
    const middle = inline.always(findControl(start));
    const end = load<u8>(middle) === TAB ? inline.always(findControl(middle + 1)) : middle;
    let feed = end;
    let isRow = max(middle - start - 1, end - middle - 2) < idBytes;
    if (load<u8>(end) === TAB) {
      feed = inline.always(findControl(end + 1));
      isRow = isRow && feed - end - 2 < idBytes;
    } else if (cell === L.ENTITY_CELL) isRow = false;
    if (!isRow || load<u8>(feed) !== LF) {
      feed = inline.always(findFeed(start));
      isRow = load<u8>(middle) === TAB && feed - start < wideBytes;
    }
    if (isRow) {
      const cellStart = cell === L.NODE_CELL ? start : 1 + (cell === L.LABEL_CELL ? middle : end);
      const cellEnd = cell === L.NODE_CELL ? middle : cell === L.LABEL_CELL ? end : feed;
      store<u32>(row, start - base, 4 * L.ROW_START);
      store<u32>(row, middle - base, 4 * L.ROW_MIDDLE);
      store<u32>(row, end - base, 4 * L.ROW_END);
      store<u32>(row, feed - base, 4 * L.ROW_FEED);
      store<u32>(row, lines, 4 * L.ROW_LINE);
      store<i32>(row, inline.always(hashText(cellStart, cellEnd)), 4 * L.ROW_HASH);
      row += 4 * L.ROW_WORDS;
    }
    if (isSummed) checksum += inline.always(xxh32(start, feed));
    start = feed + 1;
  }
  setResult(0, lines);
  setResult(1, checksum);
  return row;
}
