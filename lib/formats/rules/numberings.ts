// Samples the IDs of a file whose names suggest two numberings, to see whether equal IDs do have different owners.
import { ZERO } from "../../base/bytes";
import type { Kernel } from "../../kernels/kernel";
import { CELL_WORDS, END, START, STATE, TEXT } from "../../kernels/layout";
import { type Column, hashColumn, lengthOf, textOf } from "../columns/column";
import type { Rows } from "../columns/rows";
import { ALL_HASHES, type NumberingSample, Numberings } from "../common/findings";
import { findingsOf } from "../common/report";
import type { Suspects } from "../common/suspects";

/** Longer integers are seldom counted up, so ranges that overlap say nothing about them. */
const MOST_DIGITS = 9;

/** A cell's value if it is a small integer, and otherwise -1. */
function readCounter({ words, bytes }: Kernel, cell: number): number {
  if (words[cell + STATE] >= 0) return words[cell + STATE];
  if (words[cell + END] - words[cell + START] > MOST_DIGITS) return -1;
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
    const { kernel, reported } = this;
    const { cause, kinds, owners } = this.suspect;
    if (reported.clash !== undefined || ids.some(({ rowStarts }: Column): boolean => rowStarts !== undefined)) return;
    const sample: NumberingSample = { cause, kinds, limit: ALL_HASHES, ids: [], ranges: [] };
    const hashes = ids.map((column: Column): Int32Array => hashColumn(kernel, column));
    const hasRanges = owners !== "groups" && owners !== "families";
    for (const [side, { first }] of ids.entries()) {
      const ownerColumn: Column | undefined = ownerColumns[side];
      const ownerHashes = ownerColumn && hashColumn(kernel, ownerColumn);
      const isMember = owners === "groups" && kinds.split(",")[side] === "member";
      let range: NumberingSample["ranges"][number] | undefined;
      for (let row = 0, cell = first; row < rows.count; row++, cell += CELL_WORDS) {
        if (kernel.words[cell + STATE] < TEXT || rows.isDropped(row)) continue;
        if (isMember && hashes[0][row] === hashes[1][row]) continue;
        if (ownerColumn && lengthOf(kernel, ownerColumn.first + CELL_WORDS * row) === 0) continue;
        const owner = ownerHashes ? ownerHashes[row] : side;
        const value = hasRanges ? readCounter(kernel, cell) : -1;
        if (value >= 0) {
          if (range?.[0] !== owner) range = findRange(sample, owner, value);
          if (value < range[1]) range[1] = value;
          if (value > range[2]) range[2] = value;
        } else if (owners === "things") continue;
        const hash = hashes[side][row] & (ALL_HASHES - 1);
        if (!reported.isNew(hash, owner)) continue;
        const entry: NumberingSample["ids"][number] = [hash, owner, textOf(kernel, cell)];
        reported.add(entry);
        sample.ids.push(entry);
      }
    }
    findingsOf(rows.origin.report).numberings.push({ ...sample, clash: reported.clash });
  }
}

function findRange({ ranges }: NumberingSample, owner: number, value: number): NumberingSample["ranges"][number] {
  return ranges.find((range): boolean => range[0] === owner) ?? ranges[ranges.push([owner, value, value]) - 1];
}
