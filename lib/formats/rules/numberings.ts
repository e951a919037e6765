// Samples the IDs of a file whose names suggest two numberings, to see whether equal IDs do have different owners.
import { ZERO } from "../../base/bytes";
import type { Kernel } from "../../kernels/kernel";
import { CELL_WORDS, END, NOWHERE, START, STATE, TEXT } from "../../kernels/layout";
import { type Column, hashColumn, textOf } from "../columns/column";
import type { Rows } from "../columns/rows";
import { ALL_HASHES, type NumberingSample, Numberings } from "../common/findings";
import { findingsOf } from "../common/report";
import type { Suspects } from "../common/suspects";

/** Longer integers are seldom counted up, so ranges that overlap say nothing about them. */
const MOST_DIGITS = 9;
const GOLDEN_RATIO = 0x9e3779b1;

/** A cell's value if it is a small integer, and otherwise -1. */
function readCounter({ words, bytes }: Kernel, cell: number): number {
  if (words[cell + STATE] < TEXT || words[cell + END] - words[cell + START] > MOST_DIGITS) return -1;
  let value = 0;
  for (let at = words[cell + START]; at < words[cell + END]; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) return -1;
    value = 10 * value + digit;
  }
  return value;
}

export class NumberingSampler {
  /** What earlier rows have reported, which need not be reported again. */
  private readonly reported = new Numberings();

  constructor(
    private readonly kernel: Kernel,
    private readonly suspect: NonNullable<Suspects["numbering"]>,
  ) {}

  /** `ids` are the two judged columns, and `ownerColumns` has one for each, or none. */
  sample(rows: Rows, ids: Column[], ownerColumns: Column[]): void {
    const { reported } = this;
    const { cause, kinds } = this.suspect;
    if (reported.clash !== undefined || ids.some(({ rowStarts }: Column): boolean => rowStarts !== undefined)) return;
    const sample: NumberingSample = { cause, kinds, limit: ALL_HASHES, ids: [], ranges: [] };
    if (this.suspect.owners === "ranges") this.measureRanges(rows, ids, sample);
    else for (const side of [0, 1]) this.sampleSide(rows, ids, side, ownerColumns[side], sample);
    if (sample.comparedRows !== 0) findingsOf(rows.origin.report).numberings.push({ ...sample, clash: reported.clash });
  }

  /** Only the rows of two small integers count. */
  private measureRanges({ count, dropped }: Rows, [left, right]: Column[], sample: NumberingSample): void {
    const { kernel } = this;
    const { words } = kernel;
    const ranges = [0, 1, 2].map((owner: number): NumberingSample["ranges"][number] => [owner, 2 ** 30, -(2 ** 30)]);
    const [firsts, seconds, differences] = ranges;
    const read = (cell: number): number => (words[cell + STATE] >= 0 ? words[cell + STATE] : readCounter(kernel, cell));
    let rows = 0;
    for (let row = 0; row < count; row++) {
      const first = read(left.first + CELL_WORDS * row);
      const second = first < 0 ? -1 : read(right.first + CELL_WORDS * row);
      if (second < 0 || (dropped !== undefined && dropped[row] === 1)) continue;
      widen(firsts, first);
      widen(seconds, second);
      widen(differences, first - second);
      rows++;
    }
    Object.assign(sample, { ranges, comparedRows: rows });
  }

  private sampleSide(
    rows: Rows,
    ids: Column[],
    side: number,
    ownerColumn: Column | undefined,
    sample: NumberingSample,
  ): void {
    const { kernel, reported } = this;
    const { words, run } = kernel;
    const { kinds, owners } = this.suspect;
    const { count, dropped } = rows;
    const ownerHashes = ownerColumn && hashColumn(kernel, ownerColumn);
    const noOwner = ownerColumn && run.hashText(NOWHERE, NOWHERE);
    const hasRanges = owners !== "groups" && owners !== "families";
    const takesText = owners !== "things" && owners !== "groups";
    const isMember = owners === "groups" && kinds.split(",")[side] === "member";
    const toPartner = ids[1 - side].first - ids[side].first;
    let range: NumberingSample["ranges"][number] | undefined;
    for (let row = 0, cell = ids[side].first; row < count; row++, cell += CELL_WORDS) {
      const state = words[cell + STATE];
      const owner = ownerHashes === undefined ? side : ownerHashes[row];
      if (state < TEXT || owner === noOwner || (dropped !== undefined && dropped[row] === 1)) continue;
      const value = state >= 0 ? state : readCounter(kernel, cell);
      if (value < 0 ? !takesText : isMember && value === readCounter(kernel, cell + toPartner)) continue;
      if (value >= 0 && hasRanges) {
        if (range === undefined || range[0] !== owner) range = findRange(sample, owner, value);
        widen(range, value);
      }
      const mixed =
        value < 0 ? run.hashText(words[cell + START], words[cell + END]) : Math.imul(value + 1, GOLDEN_RATIO);
      // Its high bits are mixed best.
      const hash = mixed >>> 2;
      if (!reported.isNew(hash, owner)) continue;
      const entry: NumberingSample["ids"][number] = [hash, owner, textOf(kernel, cell)];
      reported.add(entry);
      sample.ids.push(entry);
    }
  }
}

function widen(range: NumberingSample["ranges"][number], value: number): void {
  if (value < range[1]) range[1] = value;
  if (value > range[2]) range[2] = value;
}

function findRange({ ranges }: NumberingSample, owner: number, value: number): NumberingSample["ranges"][number] {
  return ranges.find((range): boolean => range[0] === owner) ?? ranges[ranges.push([owner, value, value]) - 1];
}
