// The fast path for rows that a `RowLinker` takes. Like scan.ts, it stops at any line that is not clean.
import { QUOTE, SPACE, TAB } from "../../base/bytes";
import type { PairFilter } from "../common/filter";
import type { RowLinker } from "../common/row-linker";
import { findCellEnd, mayBePadded, passBreak, readScore, TWO_QUOTES } from "./scan-cells";
import { type LinkedPlan, NO_SLOT } from "./scan-plan";

export class RowScanner {
  private readonly filter: PairFilter;
  private readonly linker: RowLinker;
  private readonly score: Float64Array = new Float64Array(1);

  constructor(filter: PairFilter, linker: RowLinker) {
    this.filter = filter;
    this.linker = linker;
  }

  /** Links the clean line at `start`, which is on `line`, and returns the next line's start; or returns -1. */
  takeLine(view: DataView, start: number, line: number, plan: LinkedPlan): number {
    const next = this.splitLine(view, start, plan);
    if (next < 0) {
      this.linker.row.clear();
      return next;
    }
    this.filter.line = line;
    return this.linker.link(plan.scoreColumn < 0 ? undefined : this.score[0]) === undefined ? next : -1;
  }

  private splitLine(view: DataView, line: number, plan: LinkedPlan): number {
    const { row } = this.linker;
    const { separator, otherSeparator, slots, unusual } = plan;
    const blanks = separator === SPACE;
    let at = line;
    let cell = 0;
    for (; ; at++) {
      const slot = cell < slots.length ? slots[cell] : NO_SLOT;
      const highBytes = plan.highBytes || slot === NO_SLOT;
      let first = view.getUint8(at);
      while (first === SPACE || (blanks && first === TAB)) first = view.getUint8(++at);
      let start = at;
      let end: number;
      if (first === QUOTE && plan.quotes) {
        end = findCellEnd(view, ++start, QUOTE, highBytes);
        while (slot === NO_SLOT && view.getUint16(end) === TWO_QUOTES) end = findCellEnd(view, end + 2, QUOTE, true);
        if (view.getUint8(end) !== QUOTE) return -1;
        at = end + 1;
      } else {
        end = findCellEnd(view, start, separator, highBytes);
        at = end;
        if (blanks && start === end) break;
      }
      if (cell === 0 && (plan.doubtfulStarts[first] | plan.doubtfulStarts[view.getUint8(start)]) !== 0) return -1;
      if (slot !== NO_SLOT) {
        // With its first slot empty, a line may be blank, or a header.
        if (start === end ? slot === 0 : mayBePadded(view, start, end) || unusual.mayHold(view, start, end)) return -1;
        row.add(slot, view, start, end);
      } else if (cell === plan.scoreColumn) {
        this.score[0] = readScore(view, start, end, plan.cutoffs);
        if (Number.isNaN(this.score[0]) || plan.watched.mayHold(view, start, end)) return -1;
      } else if (cell >= plan.maxCells && start < end) return -1;
      cell++;
      const after = view.getUint8(at);
      if ((after !== separator && after !== otherSeparator) || after === 0) break;
    }
    return cell < plan.minCells ? -1 : passBreak(view, at + 1, view.getUint8(at));
  }
}
