// A shortcut through the usual lines of a sample. Walking their bytes, in code that is not yet compiled, would be a
// tenth of a small run. A property test holds it to `Cells`.
import { BLANKS, type Dialect } from "../../../lib/formats/text/layout";
import { isFooter } from "../../../lib/formats/text/printed";

/** Shorter than any limit on a sample's cells. */
const MAX_LENGTH = 4000;

/** The text of the line at an offset, if its cells are just what lies between its separators. It ends in LF or CRLF. */
export type FindPlainLine = (start: number) => string | undefined;

/** A plain line is printable ASCII that starts with a letter or digit, with no quote, padding or empty last cell. */
export function openPlainLines(head: Buffer, { separator, comments }: Dialect): FindPlainLine | undefined {
  if (comments?.length || !/^[\x01\t ;|,]$/.test(separator)) return undefined;
  const whole = head.toString("latin1");
  const unspaced = `[!#-~${separator === BLANKS ? "" : separator}]*`;
  const start = `(?=[\\dA-Za-z].{0,${MAX_LENGTH}}\\r?\\n)`;
  const line = new RegExp(`${start}${unspaced}(?:\\b \\b${unspaced})*(?<![${separator}])(?=\\r?\\n)`, "y");
  return (at: number): string | undefined => {
    line.lastIndex = at;
    const text = line.exec(whole)?.[0];
    return text === undefined || isFooter(text) ? undefined : text;
  };
}
