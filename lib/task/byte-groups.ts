import { IdBuffer } from "../ids/id-buffer";
import type { Order } from "../ids/order";
import type { PairRow } from "../rows/row-splitter";
import { type Steps, takeRows } from "./byte-task";
import { UNSORTED } from "./report";

/** For each node it gets `open`, then each distinct value in order, then `close`. */
export interface GroupReducer {
  /** `node` holds the node's ID until `close` returns. */
  open(node: IdBuffer): void;
  /** A value is a mark, and the bytes from `start` to `end`. */
  value(mark: number, view: DataView, start: number, end: number): void;
  close(): void;
  /** Called after the last node. */
  end?(): void;
}

/** Finds the groups in rows sorted by both fields, and checks that order. */
export function takeGroups(order: Order, reducer: GroupReducer): Steps {
  const key = new IdBuffer();
  const value = new IdBuffer();
  const node = new IdBuffer();
  const onRow = ({ view, start, middle, end }: PairRow): void => {
    const byKey = key.compare(view, start, middle);
    const byRow = byKey || value.compare(view, middle + 1, end);
    if (byRow > 0) throw new Error(UNSORTED);
    if (byRow === 0) return;
    if (byKey !== 0) {
      if (key.length > 0) reducer.close();
      key.set(view, start, middle);
      node.setFromKey(view, start, middle, order);
      reducer.open(node);
    }
    value.set(view, middle + 1, end);
    reducer.value(view.getUint8(middle + 1), view, middle + 2, end);
  };
  return {
    intake: takeRows(onRow),
    end(): void {
      if (key.length > 0) reducer.close();
      reducer.end?.();
    },
  };
}
