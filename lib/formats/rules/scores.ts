// A row's score: reading it from text, and whether the row links.
import type { Kernel } from "../../kernels/kernel";
import { CELL_WORDS, EXACT, HAS_COMMA, HAS_POINT, NO_DECIMAL, STATE } from "../../kernels/layout";
import { lengthOf, textOf } from "../columns/column";
import type { Rows, ScoreCells } from "../columns/rows";
import { WordSet } from "../columns/watch";
import { DEFAULT_NULL_FLAGS, DEFAULT_NULLS, MISSING_SCORES } from "../common/ids";
import { addSkipped, type BlockReport, type Fault, type ParserSetup, type Remark } from "../common/report";
import { parseScore, trimText } from "../text/ids";

/** No longer cell is a score. */
const LONGEST_BYTES = 16_384;
/** The kernel's rounded values are closer than this share to the exact ones. */
const ROUNDING = 1e-12;
const NO_NUMBER: Fault = {
  cause: "the score is not a number",
  remedy: `If it marks a missing score, name it with --null, beside ${DEFAULT_NULL_FLAGS}.`,
};

export class ScoreRule {
  private readonly least: number;
  private readonly most: number;
  private readonly cutoffs: number[];
  private readonly areOrdered: boolean;
  private readonly markers: WordSet;
  /** Whether a cell that is a number can be a marker too, as under `--null -1`. */
  private readonly hasNumberMarkers: boolean;
  private scores: Float64Array | undefined = undefined;
  private low = 0;
  private high = 0;
  private missing = 0;

  /** Scores that `areShown` are all read exactly, and not only those near a cutoff. */
  constructor(
    private readonly kernel: Kernel,
    { minScore, maxScore, thresholds, ordersScores = false, nulls = DEFAULT_NULLS }: ParserSetup,
    private readonly areShown: boolean,
  ) {
    this.least = minScore ?? Number.NEGATIVE_INFINITY;
    this.most = maxScore ?? Number.POSITIVE_INFINITY;
    this.cutoffs = [thresholds ?? minScore ?? [], maxScore ?? []].flat();
    this.areOrdered = ordersScores;
    this.markers = new WordSet([...MISSING_SCORES, ...nulls]);
    this.hasNumberMarkers = nulls.some((marker: string): boolean => !Number.isNaN(parseScore(marker)));
  }

  /** Each row's score, or NaN where it is missing. It rejects the rows whose score is no number. */
  read(rows: Rows, cells: ScoreCells): Float64Array {
    const { kernel, hasNumberMarkers } = this;
    const { words } = kernel;
    const { first, count, areNumbers } = cells;
    const address = kernel.allocate(8 * count);
    const scores = kernel.doubles.subarray(address >> 3, (address >> 3) + count);
    const marks = kernel.run.readDecimals(4 * first, count, address);
    for (let row = 0, cell = first; row < count; row++, cell += CELL_WORDS) {
      const state = words[cell + STATE];
      if (state === EXACT && !hasNumberMarkers) continue;
      const mayBeMarker = (state === NO_DECIMAL || hasNumberMarkers) && areNumbers?.[row] !== 1;
      if (mayBeMarker && this.markers.has(kernel, cell)) scores[row] = Number.NaN;
      else if (state === NO_DECIMAL || (state !== EXACT && this.needsAllDigits(scores[row]))) {
        scores[row] = this.readExactly(rows, row, cell);
      }
    }
    if (marks & HAS_POINT) this.remarkOnMark(rows, cells, ".", "decimalPoint");
    if (marks & HAS_COMMA) this.remarkOnMark(rows, cells, ",", "decimalComma");
    return scores;
  }

  /** Takes the scores of the next rows, if they have any. */
  open(scores: Float64Array | undefined): void {
    this.scores = scores;
  }

  /** Whether one of those rows links. If not, `report` will count it. */
  passes(row: number): boolean {
    if (this.scores === undefined) return true;
    const score = this.scores[row];
    if (score >= this.least && score <= this.most) return true;
    if (score < this.least) this.low++;
    else if (score > this.most) this.high++;
    else this.missing++;
    return false;
  }

  /** Adds the rows that have not passed since the last call. */
  report(report: BlockReport): void {
    addSkipped(report, "lowScores", this.low);
    addSkipped(report, "highScores", this.high);
    addSkipped(report, "missingScores", this.missing);
    this.low = this.high = this.missing = 0;
  }

  /** Notes a block's first score with a decimal mark, so that a column with both marks can be refused. */
  private remarkOnMark(rows: Rows, { first, count }: ScoreCells, mark: string, remark: Remark): void {
    for (let row = 0; row < count && !rows.origin.report.remarks[remark]; row++) {
      const text = rows.isDropped(row) ? "" : textOf(this.kernel, first + CELL_WORDS * row, LONGEST_BYTES);
      if (text.includes(mark) && !this.markers.words.includes(text)) rows.remark(remark, row, text);
    }
  }

  private needsAllDigits(score: number): boolean {
    const { cutoffs } = this;
    for (let i = 0; i < cutoffs.length; i++)
      if (Math.abs(score - cutoffs[i]) <= ROUNDING * Math.abs(score)) return true;
    return this.areShown || (this.areOrdered && score >= this.least && score <= this.most);
  }

  private readExactly(rows: Rows, row: number, cell: number): number {
    const { kernel } = this;
    const whole = textOf(kernel, cell, LONGEST_BYTES);
    // The cell is not decoded, and may be padded with a code page's no-break spaces too.
    const text = trimText(trimText(whole).trim());
    if (text === "NaN" || (text !== whole && this.markers.words.includes(text))) return Number.NaN;
    const score = lengthOf(kernel, cell) > LONGEST_BYTES ? Number.NaN : parseScore(text);
    if (Number.isNaN(score)) rows.reject(row, NO_NUMBER);
    return score;
  }
}
