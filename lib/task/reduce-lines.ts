// Reducers of the classic algorithms. They see IDs as sort keys, so `<` is the order of IDs.

import { quote } from "../base/text";
import { fromKey, holdsItsId } from "../ids/order";
import type { RowWriter } from "../rows/row-writer";
import { type LineSteps, type LineTask, runLineTask } from "./line-task";
import { UNSORTED } from "./report";

export interface ReduceOutput {
  /** Writes the IDs of two or three keys as a row. */
  emit(a: string, b: string, third?: string): void;
  /** Adds 1 to the reducer's counter. */
  count(): void;
}

/** Takes a node's further values, one by one. Undefined passes them over. */
export type Rest = ((value: string) => void) | undefined;

function runReducer(counter: string | undefined, start: (out: ReduceOutput) => LineSteps): void {
  runLineTask("reduce", ({ order, counters, writer }: LineTask): LineSteps => {
    let total = 0;
    const writeId = (key: string): RowWriter =>
      order === "natural" && holdsItsId(key) ? writer.text(key, 1) : writer.text(fromKey(key, order));
    const { line, end } = start({
      emit(a: string, b: string, third?: string): void {
        writeId(a).tab();
        writeId(b);
        if (third !== undefined) {
          writer.tab();
          writeId(third);
        }
        writer.endRow();
      },
      count: (): void => void total++,
    });
    return {
      line,
      end(): void {
        end?.();
        if (counter !== undefined) counters[counter] = total;
      },
    };
  });
}

/** Calls `take` with each line's key and value, and whether the key is new. It checks the order of the keys. */
function splitLines(take: (key: string, value: string, isNew: boolean) => void): (text: string) => void {
  let key = "";
  return (text: string): void => {
    const tab = text.indexOf("\t");
    if (tab < 1) throw new Error(`expected a key and a value, found ${quote(Buffer.from(text, "latin1"))}.`);
    const next = text.slice(0, tab);
    const isNew = next !== key;
    if (isNew && next < key) throw new Error(UNSORTED);
    if (isNew) key = next;
    // Hadoop ends a line that is all key with a TAB.
    take(key, text.charCodeAt(text.length - 1) === 9 ? text.slice(tab + 1, -1) : text.slice(tab + 1), isNew);
  };
}

/** With secondary sort: `reduce` gets a node and its smallest value, and the rest follow in order, each once. */
export function reduceSorted(reduce: (node: string, first: string, out: ReduceOutput) => Rest, counter?: string): void {
  runReducer(counter, (out: ReduceOutput): LineSteps => {
    let rest: Rest;
    let previous = "";
    return {
      line: splitLines((node, value, isNew): void => {
        if (isNew) rest = reduce(node, value, out);
        else if (value > previous) rest?.(value);
        else if (value !== previous) throw new Error(UNSORTED);
        previous = value;
      }),
    };
  });
}

/** Gathers each key's values, which come in any order, for `take`. */
function gatherValues(take: (key: string, values: string[]) => void): Required<LineSteps> {
  let key = "";
  let values: string[] = [];
  const end = (): void => (values.length > 0 ? take(key, values) : undefined);
  const line = splitLines((next, value, isNew): void => {
    if (isNew) {
      end();
      key = next;
      values = [];
    }
    values.push(value);
  });
  return { line, end };
}

/** Without secondary sort: `reduce` gets a node and all its values, held in memory. */
export function reduceLists(
  reduce: (node: string, values: string[], out: ReduceOutput) => void,
  counter: string,
): void {
  runReducer(counter, (out) => gatherValues((node, values) => reduce(node, values, out)));
}
