import { prefetch } from "../../../lib/base/prefetch";
import type { Order } from "../../../lib/ids/order";
import { Forest } from "../numbering/forest";
import { growTo } from "../numbering/grow";
import { NONE } from "../numbering/listed-ids";
import { Faults } from "./faults";
import type { IdTable } from "./id-table";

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
  readonly forest: Forest = new Forest();
  readonly faults: Faults = new Faults();
  /** Whether a node that the input lacks may have a row, with a label that no other has. */
  mayHaveLoneRows = false;
  /** Under `--label-by`: negative if the first of two records is the better label, whatever their IDs. */
  compareRecords: ((a: number, b: number) => number) | undefined;
  /** For each ID, its label plus one, or 0 if it has none. It is negated for a root whose row is rightly left out. */
  private labels: Int32Array = new Int32Array(0);

  constructor(
    readonly ids: IdTable,
    readonly rules: LabelRules,
  ) {}

  /** `NONE` for an ID that has none. */
  labelOf(id: number): number {
    return Math.abs(this.labels[id]) - 1;
  }

  hasRow(id: number): boolean {
    return this.labels[id] > 0;
  }

  /** Takes pairs of numbers, each of a node and its label. */
  addRows(cells: Int32Array): void {
    this.makeRoom();
    for (let i = 0; i < cells.length; i += 2) this.addRow(cells[i], cells[i + 1]);
  }

  /** Takes pairs of numbers, each of an edge's two ends. */
  addEdges(ends: Int32Array): void {
    this.makeRoom();
    prefetch(this.labels, ends, ends.length);
    for (let i = 0; i < ends.length; i += 2) {
      const first = this.labelOf(ends[i]);
      const second = this.labelOf(ends[i + 1]);
      if (first !== second && first !== NONE && second !== NONE) this.noteSplit(ends[i], ends[i + 1]);
    }
    this.forest.joinAll(ends);
  }

  /** Gives a label and a place in the forest to every ID that the table has numbered. */
  makeRoom(): void {
    this.labels = growTo(this.labels, this.ids.count);
    this.forest.makeRoom(this.ids.count);
  }

  private addRow(node: number, label: number): void {
    if (this.hasRow(node)) {
      this.noteRepeat(node, label);
      return;
    }
    this.labels[node] = label + 1;
    if (!this.rules.omitRoots) return;
    if (node === label) this.noteRootRow(node);
    if (!this.hasRow(label)) this.labels[label] = -(label + 1);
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
