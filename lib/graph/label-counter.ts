import { IdBuffer } from "../ids/id-buffer";
import { ABSENT } from "./dictionary";
import { IdMap } from "./id-map";
import type { TableLimits } from "./table-memory";

const MOST: number = 2 ** 31 - 1;

/** Counts labels in bounded memory. */
export class LabelCounter {
  /** From a label to its count. */
  readonly counts: IdMap;
  /** The last label and its entry: most rows of a giant component repeat it. */
  private readonly last: IdBuffer = new IdBuffer();
  private entry: number = ABSENT;

  constructor(limits: TableLimits) {
    this.counts = new IdMap(limits);
  }

  /** False, with the label not counted, if the counter is full. */
  add(view: DataView, start: number, end: number): boolean {
    const { counts } = this;
    if (this.entry === ABSENT || this.last.compare(view, start, end) !== 0) {
      this.last.set(view, start, end);
      this.entry = counts.enter(view, start, end);
    }
    if (this.entry === ABSENT || counts.get(this.entry) === MOST) return false;
    counts.set(this.entry, counts.get(this.entry) + 1);
    return true;
  }

  clear(): void {
    this.counts.clear();
    this.entry = ABSENT;
  }
}
