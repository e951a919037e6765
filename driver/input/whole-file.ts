// The refusals that only the whole of a file shows, whichever runner read it. In place, all files count as one.
import { InputError, type InputFault } from "../../lib/base/errors";
import { countOf, formatCount, quote } from "../../lib/base/text";
import type { Remark } from "../../lib/formats/common/report";
import { countInFooter } from "../../lib/formats/text/printed";
import type { Detection, InputSettings } from "./detect/evidence";
import { ask } from "./detect/readings";
import type { LinePlace } from "./messages";

/** --max-bad-lines is for damaged lines. This many, if they are most of a file, show that it is misread. */
const MANY_BAD_LINES = 10;

export interface FileCounts {
  name: string;
  detection: Omit<Detection, "layout">;
  /** Lines that are meant as edges, whether they link or not. */
  rows: number;
  badLines: number;
  /** The first case of each of the parser's remarks. */
  remarks: Map<Remark, { place: LinePlace; text: string }>;
}

export function checkRemarks({ name, detection, rows, remarks }: FileCounts, { header }: InputSettings): void {
  const [point, comma] = [remarks.get("decimalPoint"), remarks.get("decimalComma")];
  if (point && comma) {
    const cause = `the score ${quote(comma.text)} has a comma, and the score ${quote(point.text)} a point`;
    const remedy = "Write all scores with one decimal mark, and with nothing between the thousands.";
    throw new InputError({ ...comma.place, cause, remedy });
  }
  const footer = remarks.get("rowCount");
  if (footer && countInFooter(footer.text) === rows - 1 && !detection.names && header === undefined)
    askAboutFirstRow(name, "its footer counts one row less than it has, so the first may be a header");
}

/** Refuses a file whose size line disagrees with its rows, or whose first row agrees as only a size line would. */
export function checkStatedEdges({ name, detection, rows }: FileCounts): void {
  if (!detection.statedEdges) return;
  const { counts, isCertain } = detection.statedEdges;
  if (!isCertain && counts.includes(rows)) askAboutFirstRow(name, "its first row fits as node and edge counts");
  if (!isCertain || counts.includes(rows)) return;
  const cause = `its size line states ${countOf(counts[0], "edge")}, but it has ${formatCount(rows)}`;
  throw new InputError({ file: name, cause, remedy: `Get the whole file. If this is it, write ${rows} in that line.` });
}

function askAboutFirstRow(name: string, doubt: string): never {
  ask({ name }, doubt, [
    { flags: "--header", effect: "to skip that row" },
    { flags: "--no-header", effect: "to read it as an edge" },
  ]);
}

/** Refuses a file with many bad lines and fewer good ones, or with any if no row of the whole input is good. */
export function checkBadLines({ name, detection, rows, badLines }: FileCounts, isNothingRead: boolean): void {
  if (2 * badLines <= rows || (badLines < MANY_BAD_LINES && !isNothingRead)) return;
  const fault: InputFault = {
    file: name,
    cause:
      badLines >= rows
        ? "every row is a bad line"
        : `${formatCount(badLines)} of its ${countOf(rows, "row")} are bad lines`,
    remedy: detection.remedy ?? "Run without --max-bad-lines to see what is wrong with them, or leave the file out.",
  };
  throw new InputError(fault);
}
