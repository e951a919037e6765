// Finds the cells of a stored row, `node TAB label` with or without `TAB entity`.
import { findControl, LF, PADDING, TAB } from "../base/bytes";
import { MAX_THRESHOLDS } from "../ids/levels";
import { MAX_ID_BYTES } from "../ids/order";
import { ENTITY_BYTES } from "../rows/entity-cell";

/** A row with a label for each of the most thresholds is the longest. */
export const MAX_ROW_BYTES: number = (1 + MAX_THRESHOLDS) * (MAX_ID_BYTES + 1);
/** The spare bytes that a block of rows needs after it. */
export const ROW_PADDING: number = ENTITY_BYTES + PADDING;

/** The node lies from `start` to `middle`, the label from `middle + 1` to `end`, and the line feed at `feed`. */
export class LabelRow {
  middle = 0;
  end = 0;
  feed = 0;

  get hasEntity(): boolean {
    return this.feed > this.end;
  }

  /** Reads the row at `start` of a block that ends with a line feed at `stop - 1`. False if it is no such row. */
  read(view: DataView, start: number, stop: number): boolean {
    const middle = findControl(view, start);
    this.middle = middle;
    if (view.getUint8(middle) !== TAB) return false;
    const end = findControl(view, middle + 1);
    const feed = view.getUint8(end) === TAB ? end + 1 + ENTITY_BYTES : end;
    this.end = end;
    this.feed = feed;
    const hasIds = (middle - start - 1) >>> 0 < MAX_ID_BYTES && (end - middle - 2) >>> 0 < MAX_ID_BYTES;
    return hasIds && feed < stop && view.getUint8(feed) === LF;
  }
}
