// Finds the cells of a stored row, `node TAB label` with or without `TAB entity`, and hashes one of them on the way.
import { findControl, firstMarkedByte, LF, markControl, PADDING, TAB } from "../base/bytes";
import { MAX_THRESHOLDS } from "../ids/levels";
import { MAX_ID_BYTES } from "../ids/order";
import { ENTITY_BYTES } from "../rows/entity-cell";
import { finishHash, mixWord } from "./id-index";

/** A row with a label for each of the most thresholds is the longest. */
export const MAX_ROW_BYTES: number = (1 + MAX_THRESHOLDS) * (MAX_ID_BYTES + 1);
/** The spare bytes that a block of rows needs after it. */
export const ROW_PADDING: number = ENTITY_BYTES + PADDING;

/** The node lies from `start` to `middle`, the label from `middle + 1` to `end`, and the line feed at `feed`. */
export class LabelRow {
  middle = 0;
  end = 0;
  feed = 0;
  hash = 0;

  get hasEntity(): boolean {
    return this.feed > this.end;
  }

  /** Reads the row at `start` of a block that ends with a line feed at `stop - 1`. False if it is no such row. */
  readByNode(view: DataView, start: number, stop: number): boolean {
    this.middle = this.scan(view, start);
    if (view.getUint8(this.middle) !== TAB) return false;
    this.end = findControl(view, this.middle + 1);
    return this.finish(view, start, stop);
  }

  readByLabel(view: DataView, start: number, stop: number): boolean {
    this.middle = findControl(view, start);
    if (view.getUint8(this.middle) !== TAB) return false;
    this.end = this.scan(view, this.middle + 1);
    return this.finish(view, start, stop);
  }

  private finish(view: DataView, start: number, stop: number): boolean {
    const { middle, end } = this;
    const feed = view.getUint8(end) === TAB ? end + 1 + ENTITY_BYTES : end;
    this.feed = feed;
    const hasIds = (middle - start - 1) >>> 0 < MAX_ID_BYTES && (end - middle - 2) >>> 0 < MAX_ID_BYTES;
    return hasIds && feed < stop && view.getUint8(feed) === LF;
  }

  /** Returns the end of the cell. */
  private scan(view: DataView, start: number): number {
    let hash = 0;
    for (let at = start; ; at += 4) {
      const word = view.getInt32(at, true);
      const marks = markControl(word);
      if (marks !== 0) {
        const length = firstMarkedByte(marks);
        this.hash = finishHash(hash, word, length);
        return at + length;
      }
      hash = mixWord(hash, word);
    }
  }
}
