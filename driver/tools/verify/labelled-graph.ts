import type { Order } from "../../../lib/ids/order";
import type { PairBatch } from "../../../lib/ids/pair-batch";
import type { IdNumbers } from "../numbering/id-numbers";
import type { IdBatch } from "../numbering/id-table";
import { Faults } from "./faults";
import { createIsBefore, type IsBefore } from "./id-order";
import { TrueComponents } from "./partition";

export const NONE = -1;

export interface LabelRules {
  order: Order;
  omitRoots?: boolean;
  /** Labels are arbitrary names, and only the grouping counts. */
  partitionOnly?: boolean;
}

/** A link and a label here, and three words and a mark in `diagnoseLabels`. */
export const BYTES_PER_ID = 21;

/** Takes in the rows and then the edges, keeping no edge, and notes the faults that show in a single row or edge. */
export class LabelledGraph {
  /** The true components. An ID's value is its label plus one, negated for a root whose row is rightly left out. */
  readonly partition: TrueComponents = new TrueComponents();
  readonly faults: Faults = new Faults();
  hasNodeBeforeLabel = false;
  private readonly omitRoots: boolean;
  private readonly isBefore: IsBefore;

  constructor(
    readonly ids: IdNumbers,
    { order, omitRoots = false }: LabelRules,
  ) {
    this.isBefore = createIsBefore(order);
    this.omitRoots = omitRoots;
  }

  labelOf(id: number): number {
    return Math.abs(this.partition.valueAt(id)) - 1;
  }

  hasRow(id: number): boolean {
    return this.partition.valueAt(id) > 0;
  }

  /** Takes rows before they are numbered, while both IDs are in the cache. */
  compareRows(rows: PairBatch): void {
    for (let i = 0; i < rows.refCount; i += 2) this.hasNodeBeforeLabel ||= this.isBefore(rows, i, i + 1);
  }

  /** Takes the numbers of nodes and their labels. */
  addRows({ refs, refCount }: IdBatch): void {
    this.partition.makeRoom(this.ids.count);
    if (this.omitRoots) this.partition.prefetch(refs, refCount);
    for (let i = 0; i < refCount; i += 2) this.addRow(refs[i], refs[i + 1]);
  }

  addEdges({ refs, refCount }: Pick<IdBatch, "refs" | "refCount">): void {
    this.partition.makeRoom(this.ids.count);
    this.partition.prefetch(refs, refCount);
    for (let i = 0; i < refCount; i += 2) {
      const first = this.labelOf(refs[i]);
      const second = this.labelOf(refs[i + 1]);
      if (first !== second && first !== NONE && second !== NONE) this.noteSplit(refs[i], refs[i + 1]);
      this.partition.join(refs[i], refs[i + 1]);
    }
  }

  private addRow(node: number, label: number): void {
    if (this.hasRow(node)) {
      this.noteRepeat(node, label);
      return;
    }
    this.partition.setValue(node, label + 1);
    if (!this.omitRoots) return;
    if (node === label) this.noteRootRow(node);
    if (!this.hasRow(label)) this.partition.setValue(label, -(label + 1));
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
