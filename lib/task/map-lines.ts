// Mappers of the classic algorithms. They see IDs as sort keys, so `<` is the order of IDs.

import { quote } from "../base/text";
import { toKey } from "../ids/order";
import { tidyLine } from "./by-hand";
import type { Counters } from "./counters";
import { runLineTask } from "./line-task";
import { isSet, Setting } from "./settings";

export interface MapOutput {
  emit(key: string, value: string): void;
  readonly counters: Counters;
}

/** `third` is the third field, which only `label-prop`'s rows have. */
export type Mapper = (a: string, b: string, out: MapOutput, third: string | undefined) => void;

export interface MapOptions {
  /** Run by hand, the mapper also takes an edge list with blanks, CRLF and comments. */
  takesEdgeLists?: boolean;
  takesTriples?: boolean;
}

export function mapPairs(map: Mapper, { takesEdgeLists, takesTriples }: MapOptions = {}): void {
  runLineTask("map", ({ order, counters, writer }) => {
    const out: MapOutput = { counters, emit: (key, value) => writer.text(key).tab().text(value).endRow() };
    const isPlain = isSet(Setting.plain);
    return {
      line(text: string): void {
        const row = isPlain ? text : tidyLine(text, takesEdgeLists === true);
        if (row === undefined) return;
        const first = row.indexOf("\t");
        // An earlier job's note.
        if (first === 0) return;
        const second = row.indexOf("\t", first + 1);
        const end = second < 0 ? row.length : second;
        if (first < 0 || end === first + 1 || (second >= 0 && !takesTriples)) {
          throw new Error(`expected two IDs and a TAB between them, found ${quote(Buffer.from(row, "latin1"))}.`);
        }
        const third = second < 0 ? undefined : toKey(row.slice(second + 1), order);
        map(toKey(row.slice(0, first), order), toKey(row.slice(first + 1, end), order), out, third);
      },
    };
  });
}
