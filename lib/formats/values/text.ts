// The type `text`: equal after NFKC, case folding and collapsing blanks.
import { isUtf8 } from "node:buffer";
import { END, START } from "../../kernels/layout";
import type { Column } from "../columns/column";
import { listWith, measureValues, type Reading } from "./cells";

/** The blanks that NFKC does not turn into spaces. */
const RARE_BLANKS = /[\x85\u1680\u2028\u2029\ufeff]/g;
/** What lower case does not fold, such as ß and a final ς. */
const UNFOLDED = /\p{Changes_When_Casefolded}/u;
const EACH_UNFOLDED = new RegExp(UNFOLDED, "gu");
/** Text with none of these needs only lower case: Latin-1 is in NFKC already, but for these few. */
const NEEDS_MORE = /[^\0-\x7f\xc0-\xde\xe0-\xff]/;

/** JavaScript has no case folding, but lower case and a way through upper case make the same texts equal. */
function foldUnicode(text: string): string {
  if (!NEEDS_MORE.test(text)) return text.toLowerCase();
  const lower = text.normalize("NFKC").toLowerCase().replace(RARE_BLANKS, " ");
  const folded = lower.replace(EACH_UNFOLDED, (letter: string): string => letter.toUpperCase().toLowerCase());
  return folded.normalize("NFKC");
}

/** Values beyond ASCII are folded as the lines of one string, since each call of Node's functions has a price. */
export function foldText(column: Column, { kernel, isText }: Reading): void {
  const { run, bytes, words } = kernel;
  const length = measureValues(kernel, column);
  const to = kernel.allocate(length);
  const listed = listWith(kernel, column.count, (list) => run.foldValues(4 * column.first, column.count, to, list));
  const isValid = (cell: number): boolean => isUtf8(bytes.subarray(words[cell + START], words[cell + END]));
  const valid = isText ? listed : listed.filter(isValid);
  if (valid.length === 0) return;
  listed.set(valid);
  const [list, listEnd] = [listed.byteOffset, listed.byteOffset + 4 * valid.length];
  const folded = kernel.withScratch((): string => {
    const lines = kernel.allocate(length + valid.length);
    return foldUnicode(bytes.toString("utf8", lines, run.writeLines(list, listEnd, lines)));
  });
  const lines = kernel.allocate(Buffer.byteLength(folded));
  bytes.write(folded, lines);
  run.readLines(list, listEnd, lines);
}
