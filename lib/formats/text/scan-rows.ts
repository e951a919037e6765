// The fast path for rows that a `RowLinker` takes. Like scan.ts, it stops at any line that is not clean.
import { QUOTE, SPACE, TAB } from "../../base/bytes";
import { MAX_PLAIN_VALUE_BYTES } from "../../ids/value-node";
import type { PairFilter } from "../common/filter";
import { NO_VALUE, RowValues } from "../common/row";
import type { RowLinker } from "../common/row-linker";
import { mayBeDamaged } from "../common/value-checks";
import { findCellEnd, mayBePadded, passBreak, readScore, TWO_QUOTES } from "./scan-cells";
import { type LinkedPlan, NO_SLOT } from "./scan-plan";

/** No value of a shorter line needs a digest. */
const MAX_PLAIN_LINE: number = MAX_PLAIN_VALUE_BYTES - 8;

export class RowScanner {
  private readonly score: Float64Array = new Float64Array(1);
  /** The line in hand, with each slot's cell as the value of that number, where it lies in the block. */
  private readonly cells: RowValues;
  /** Whether all of them pass the filter as they are or are empty, so that a record needs no more checks. */
  private isPlain = false;
  private empty = 0;

  constructor(
    private readonly filter: PairFilter,
    private readonly linker: RowLinker,
  ) {
    this.cells = new RowValues(linker.linking.columns.length);
    this.cells.nexts.fill(NO_VALUE);
  }

  /** Links the clean line at `start`, which is on `line`, and returns the next line's start; or returns -1. */
  takeLine(view: DataView, start: number, line: number, plan: LinkedPlan): number {
    const next = this.splitLine(view, start, plan);
    if (next < 0) return next;
    const { cells, linker } = this;
    const score = plan.scoreColumn < 0 ? undefined : this.score[0];
    this.filter.line = line;
    if (linker.records && this.isPlain && next - start < MAX_PLAIN_LINE && !(plan.highBytes && plan.hasAnyBytes)) {
      cells.view = view;
      if (this.empty > 0) this.filter.skip("nulls", this.empty);
      linker.records.link(cells, score);
      return next;
    }
    for (let slot = 0; slot < cells.firsts.length; slot++)
      linker.row.add(slot, view, cells.starts[slot], cells.ends[slot]);
    return linker.link(score) === undefined ? next : -1;
  }

  private splitLine(view: DataView, line: number, plan: LinkedPlan): number {
    const { starts, ends, firsts } = this.cells;
    const { separator, otherSeparator, slots, unusual, watched, excluded } = plan;
    let isPlain = true;
    let empty = 0;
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
        if (start === end ? slot === 0 : mayBePadded(view, start, end)) return -1;
        if (start === end) empty++;
        else if (
          watched.mayHold(view, start, end) ||
          mayBeDamaged(view, start, end) ||
          excluded?.mayHold(view, start, end)
        ) {
          if (unusual.mayHold(view, start, end)) return -1;
          isPlain = false;
        }
        starts[slot] = start;
        ends[slot] = end;
        firsts[slot] = start === end ? NO_VALUE : slot;
      } else if (cell === plan.scoreColumn) {
        this.score[0] = readScore(view, start, end, plan.cutoffs);
        if (Number.isNaN(this.score[0]) || plan.watched.mayHold(view, start, end)) return -1;
      } else if (cell >= plan.maxCells && start < end) return -1;
      cell++;
      const after = view.getUint8(at);
      if ((after !== separator && after !== otherSeparator) || after === 0) break;
    }
    this.isPlain = isPlain;
    this.empty = empty;
    return cell < Math.max(plan.minCells, slots.length) ? -1 : passBreak(view, at + 1, view.getUint8(at));
  }
}
