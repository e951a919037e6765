// A shortcut through the usual lines of a sample. Walking their bytes, in code that is not yet compiled, would be a
// tenth of a small run. A property test holds it to `Cells`.
import { BLANKS, type Dialect } from "../../../lib/formats/text/layout";
import { isFooter } from "../../../lib/formats/text/printed";

/** Shorter than any limit on a sample's cells. */
const MAX_LENGTH = 4000;

export interface PlainLine {
  text: string;
  cells: string[];
  /** Where the next line starts. */
  end: number;
}

/**
 * The result gives the line at an offset, if that is printable ASCII and starts with a letter or digit; if no cell is padded,
 * or has a quote or separator inside; and if the last cell is not empty.
 */
export function openPlainLines(
  head: Buffer,
  { separator, quotes, comments }: Dialect,
): (start: number) => PlainLine | undefined {
  if (comments?.length || !/^[\x01\t ;|,]$/.test(separator)) return (): undefined => undefined;
  const whole = head.toString("latin1");
  const word = `[^\\0- "\\x7f-\\xff${separator}]+`;
  const bare = separator === BLANKS ? word : `(?:${word}(?: ${word})*)?`;
  const cell = quotes ? `(?:"${bare}"|${bare})` : bare;
  const start = `(?="?[\\dA-Za-z].{0,${MAX_LENGTH}}\\r?\\n)`;
  const line = new RegExp(`${start}(${cell}(?:[${separator}]${cell})*)(?<![${separator}]|"")\\r?\\n`, "y");
  return (at: number): PlainLine | undefined => {
    line.lastIndex = at;
    const text = line.exec(whole)?.[1];
    if (text === undefined || isFooter(text)) return undefined;
    return { text, cells: text.replaceAll('"', "").split(separator), end: line.lastIndex };
  };
}
