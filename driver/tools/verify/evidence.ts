import type { PairBatch } from "../../../lib/ids/pair-batch";
import type { LabelSink } from "../../labels/read";
import type { Budget } from "../numbering/budget";
import { growTo } from "../numbering/grow";
import { IdNumbers } from "../numbering/id-numbers";
import { Faults } from "./faults";
import { Partition } from "./partition";

export const NONE = -1;

/** A label, a link of the partition and a row mark here, and three words and a mark in `judgeComponents`. */
const BYTES_PER_ID = 22;

/** Takes in the rows and then the edges, keeping no edge, and notes the faults that show in a single row or edge. */
export class Evidence implements LabelSink {
  readonly ids: IdNumbers;
  readonly truth: Partition = new Partition();
  readonly faults: Faults = new Faults();
  /** For each ID, its label plus one. A root whose row is rightly left out has its label all the same. */
  private labels: Int32Array = new Int32Array(0);
  private rowMarks: Uint8Array = new Uint8Array(0);
  readonly omitRoots: boolean;

  constructor(budget: Budget, omitRoots: boolean) {
    this.ids = new IdNumbers(budget, BYTES_PER_ID);
    this.omitRoots = omitRoots;
  }

  labelOf(id: number): number {
    return this.labels[id] - 1;
  }

  hasRow(id: number): boolean {
    return this.rowMarks[id] === 1;
  }

  addRow(node: number, label: number): void {
    if (this.hasRow(node)) {
      this.noteRepeat(node, label);
      return;
    }
    this.rowMarks[node] = 1;
    this.labels[node] = label + 1;
    if (!this.omitRoots) return;
    if (node === label) this.noteRootRow(node);
    if (!this.hasRow(label)) this.labels[label] = label + 1;
  }

  addEdges(batch: PairBatch): void {
    this.number(batch);
    const { labels, truth } = this;
    const { refs, refCount } = batch;
    for (let i = 0; i < refCount; i += 2) {
      const first = labels[refs[i]];
      const second = labels[refs[i + 1]];
      if (first !== second && first !== 0 && second !== 0) this.noteSplit(refs[i], refs[i + 1]);
    }
    for (let i = 0; i < refCount; i += 2) truth.join(refs[i], refs[i + 1]);
  }

  number(batch: PairBatch): void {
    this.ids.number(batch);
    const { count } = this.ids;
    this.labels = growTo(this.labels, count);
    this.rowMarks = growTo(this.rowMarks, count);
    this.truth.cover(count);
  }

  private noteRepeat(node: number, label: number): void {
    const { ids } = this;
    this.faults.add(
      "repeated row",
      (): string => `${ids.quote(node)} is labelled ${ids.quote(this.labelOf(node))}, and again ${ids.quote(label)}`,
    );
  }

  private noteRootRow(node: number): void {
    this.faults.add("root row", (): string => `${this.ids.quote(node)} is labelled with itself`);
  }

  private noteSplit(a: number, b: number): void {
    const describe = (node: number): string => `${this.ids.quote(node)} (label ${this.ids.quote(this.labelOf(node))})`;
    this.faults.add("split", (): string => `${describe(a)} is linked to ${describe(b)}`);
  }
}
