// Finds where a block may be cut, by looking back from its end with native searches.
import { CR, LF, QUOTE, SPACE, TAB } from "../../base/bytes";
import { IS_OPEN } from "../../kernels/layout";
import { BLANKS, type Dialect, isBreak } from "./layout";
import { forEachRecord } from "./records";

const LAST_BOM_BYTE = 0xbf;

/** The end of the last whole line, or 0. A CR at the very end may be half of a CRLF. */
export function findLastLineEnd(bytes: Buffer): number {
  const afterFeed = bytes.lastIndexOf(LF) + 1;
  return afterFeed + bytes.subarray(afterFeed, -1).lastIndexOf(CR) + 1;
}

/** The end of the last whole record in bytes that start with a record, or 0. */
export function findLastRecordEnd(bytes: Buffer, dialect: Dialect): number {
  const lines = bytes.subarray(0, findLastLineEnd(bytes));
  if (!dialect.quotes) return lines.length;
  const start = findCertainStart(lines, dialect);
  let end = start;
  forEachRecord(lines.subarray(start), dialect, (record): boolean => {
    if ((record.flags & IS_OPEN) !== 0) return false;
    end = start + record.next;
    return true;
  });
  return end;
}

/**
 * A late place where a record starts, whatever came before it. An even run of quotes changes nothing. After an odd run
 * that cannot open a cell, no cell is open: the run closed one, or is text. So the next line break ends a record,
 * unless a run that may open a cell comes first.
 */
function findCertainStart(bytes: Buffer, dialect: Dialect): number {
  let opening = bytes.length;
  let last = bytes.lastIndexOf(QUOTE);
  while (last >= 0) {
    let first = last;
    while (bytes[first - 1] === QUOTE) first--;
    if ((last - first) % 2 === 0) {
      if (mayOpenCell(bytes, first, dialect.separator)) opening = first;
      else if (opening === bytes.length) return opening;
      else {
        let at = last;
        while (at < opening && !isBreak(bytes[at])) at++;
        if (at < opening) return at + (bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1);
      }
    }
    last = first === 0 ? -1 : bytes.lastIndexOf(QUOTE, first - 1);
  }
  return opening === bytes.length ? opening : 0;
}

function mayOpenCell(bytes: Buffer, quote: number, separator: string): boolean {
  for (let at = quote - 1; at >= 0; at--) {
    const byte = bytes[at];
    if (isBreak(byte) || byte === LAST_BOM_BYTE || byte === separator.charCodeAt(separator.length - 1)) return true;
    if (byte !== SPACE && byte !== TAB) return false;
    if (separator === BLANKS) return true;
  }
  return true;
}
