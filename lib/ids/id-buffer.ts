import { copyShort, PADDING, viewOf } from "../base/bytes";
import { compareBytes, decodeKey } from "./byte-keys";
import { MAX_ID_BYTES, type Order } from "./order";

/** Keeps one field, as bytes from 0 to `length`, beyond the row that brought it. */
export class IdBuffer {
  readonly view: DataView = viewOf(new Uint8Array(MAX_ID_BYTES + 2 * PADDING));
  length = 0;

  set(view: DataView, start: number, end: number): void {
    this.length = copyShort(view, start, end, this.view, 0);
  }

  /** Takes the ID of a sort key. */
  setFromKey(view: DataView, start: number, end: number, order: Order): void {
    this.length = (order === "text" ? copyShort : decodeKey)(view, start, end, this.view, 0);
  }

  /** Negative if what is held sorts first, 0 if it is the same. */
  compare(view: DataView, start: number, end: number): number {
    return compareBytes(this.view, 0, this.length, view, start, end);
  }
}
