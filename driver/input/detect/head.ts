// From the first bytes of a file to the rows that the other rules see.
import { findUsualPair } from "../../../lib/formats/common/column-names";
import { isUnlikeRows } from "../../../lib/formats/text/headings";
import type { Dialect, RowShape } from "../../../lib/formats/text/layout";
import type { Evidence } from "./evidence";
import { MAX_TITLE_ROWS } from "./header-signs";
import {
  findUsualWidth,
  isMarked,
  mostly,
  SAMPLE_ROWS,
  type SampleRow,
  sampleRows,
  startsWithIntegers,
} from "./sample";
import { detectSeparator, dialectOf, findSeparatorLine, trySeparator } from "./separator";
import { showLine, type Verdict } from "./verdict";

export function isPrinted(sample: SampleRow[]): boolean {
  return sample.slice(0, MAX_TITLE_ROWS + 2).some((row: SampleRow) => row.hasRuleAbove || row.hasRuleBelow);
}

interface Head {
  dialect: Dialect;
  /** Excel's `sep=` line, if there is one. */
  above: SampleRow[];
  sample: SampleRow[];
  rowShape?: RowShape;
}

/** The separator, and the rows that it gives below the comments. */
export function splitHead(evidence: Evidence, verdict: Verdict): Head {
  const { head, settings } = evidence;
  const stated = findSeparatorLine(head);
  const start = stated?.row.end ?? 0;
  const given = settings.separator ?? stated?.separator;
  const isRagged = settings.format === "cliques" || settings.format === "sif" || evidence.ending === ".sif";
  // Lines such as `#note` at the start may be comments, and would outvote the rows. Only the last may be a header.
  const from = findLastMarked(evidence, start) ?? start;
  const { separator, rows } =
    given === undefined ? detectSeparator(evidence, from, isRagged, verdict) : trySeparator(given, evidence, from);
  const dialect = dialectOf(separator, evidence);
  const all = sampleRows(head.subarray(0, from), dialect, start, Number.POSITIVE_INFINITY).concat(rows);
  const found = settings.comments || settings.header === false ? undefined : findMarkedComments(all, isRagged);
  const { count = 0, rowShape } = found ?? {};
  const sample = all.slice(count, count + SAMPLE_ROWS);
  if (count > 0) {
    const comments = all.slice(Math.max(0, count - SAMPLE_ROWS), count).flatMap((row) => [...row.comments, row.text]);
    sample[0].comments = comments.concat(sample[0].comments);
    verdict.notices.push(
      `${showLine(all[0], evidence)} is taken as a comment, since it is unlike the rows below; if it is data, give --comment ''.`,
    );
  }
  return { dialect, above: stated ? [stated.row] : [], sample, rowShape };
}

/** Where the last of the lines starts that come first and start with a marker, if other lines follow them. */
function findLastMarked({ head, settings }: Evidence, from: number): number | undefined {
  if (settings.comments) return undefined;
  let last: number | undefined;
  for (let at = from; ; ) {
    const [line] = sampleRows(head, { separator: "", quotes: false }, at, 1);
    if (!line || !isMarked(line)) return line && last;
    // The comments above it stay with it.
    [last, at] = [at, line.end];
  }
}

/** How many of the first rows are comments with no blank after their marker. The last may be a header, and stays. */
function findMarkedComments(rows: SampleRow[], isRagged: boolean): { count: number; rowShape: RowShape } | undefined {
  const marked = rows.findIndex((row: SampleRow): boolean => !isMarked(row));
  if (marked < 1) return undefined;
  const body = rows.slice(marked);
  const rowShape: RowShape = {
    width: isRagged ? undefined : findUsualWidth(body).width,
    startsWithIntegers: mostly(body.slice(body.length > 1 ? 1 : 0), startsWithIntegers),
  };
  const last = rows[marked - 1];
  const isNames = marked === 1 || !rowShape.startsWithIntegers || findUsualPair(last.cells) !== undefined;
  const count = last.count === rowShape.width && isNames ? marked - 1 : marked;
  const isComment = (row: SampleRow): boolean => isUnlikeRows(row.count, row.cells[1], rowShape);
  return count > 0 && rows.slice(0, count).every(isComment) ? { count, rowShape } : undefined;
}
