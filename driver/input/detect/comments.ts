// Which of a file's first lines are comments. `# a note` always is one, while `#note` may also be a row or a header.
import { findUsualPair } from "../../../lib/formats/common/column-names";
import { isUnlikeRows } from "../../../lib/formats/text/headings";
import type { RowShape } from "../../../lib/formats/text/layout";
import type { Evidence } from "./evidence";
import { ask, showLine } from "./readings";
import { findUsualWidth, isMarked, mostly, type SampleRow, sampleRows, startsWithIntegers } from "./sample";

/** The offset of the last of the leading lines that start with a marker, or `from` if there are none or no others. */
export function findLastMarked({ head, settings }: Evidence, from: number): number {
  for (let last = from, at = from; !settings.comments; ) {
    const [line] = sampleRows(head, { separator: "", quotes: false }, at, 1);
    if (!line || !isMarked(line)) return line ? last : from;
    [last, at] = [at, line.end];
  }
  return from;
}

/** How many of the first rows are comments, since they start with a marker and are unlike the others. */
export function findMarkedComments(
  rows: SampleRow[],
  areRagged: boolean,
): { count: number; rowShape: RowShape } | undefined {
  const marked = rows.findIndex((row: SampleRow): boolean => !isMarked(row));
  if (marked < 1) return undefined;
  const body = rows.slice(marked);
  const rowShape: RowShape = {
    width: areRagged ? undefined : findUsualWidth(body).width,
    startsWithIntegers: mostly(body.slice(body.length > 1 ? 1 : 0), startsWithIntegers),
  };
  const last = rows[marked - 1];
  const mayBeHeader = marked === 1 || !rowShape.startsWithIntegers || findUsualPair(last.cells) !== undefined;
  const count = last.count === rowShape.width && mayBeHeader ? marked - 1 : marked;
  const isComment = (row: SampleRow): boolean => isUnlikeRows(row.count, row.cells[1], rowShape);
  return count > 0 && rows.slice(0, count).every(isComment) ? { count, rowShape } : undefined;
}

/** `#made today` above `a b` fits as a comment and as a row, unless IDs further down have its marker too. */
export function refuseMarkedStart(rows: SampleRow[], evidence: Evidence): void {
  const marker = /^([#%]|\/\/|--|[!;](?= ))(?=.* )/.exec(rows[0].text)?.[0];
  if (marker === undefined || evidence.settings.comments || evidence.sibling) return;
  const plain = rows.findIndex(({ text }: SampleRow): boolean => !text.startsWith(marker));
  if (plain < 0 || rows.slice(plain).some(({ cells }) => cells.some((cell) => cell.startsWith(marker)))) return;
  ask(evidence, `${showLine(rows[0], evidence)} may be a comment or a row`, [
    { flags: `--comment '${marker}'`, effect: "to skip such lines" },
    { flags: "--comment ''", effect: "to read them as rows" },
  ]);
}
