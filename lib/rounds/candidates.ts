import { Id } from "../ids/id";
import { joinWeights } from "./records";

/** What a table's user throws when its records need more memory than there is. */
export class TableFull extends Error {
  constructor() {
    super("one node's neighbours do not fit in a task's memory. Raise --memory.");
  }
}

/** For each node of a table: a mark, a weight, and the best of the IDs that were offered for it. All start empty. */
export class Candidates {
  private marks: Uint8Array = new Uint8Array(0);
  private weights: Float64Array = new Float64Array(0);
  /** Where a node's ID lies in `words`, or 0. */
  private places: Int32Array = new Int32Array(0);
  private readonly words: Int32Array;
  private used = 1;
  private nodes = 0;
  private readonly id: Id = new Id();

  /** `bytes` is for the IDs. */
  constructor(bytes: number) {
    this.words = new Int32Array(Math.min(2 ** 30, Math.floor(bytes / 4)));
  }

  /** Makes room for the nodes below `end`. */
  extend(end: number): void {
    const { marks, weights, places } = this;
    this.nodes = end;
    if (end <= marks.length) return;
    this.marks = new Uint8Array(Math.ceil(1.5 * end));
    this.weights = new Float64Array(this.marks.length);
    this.places = new Int32Array(this.marks.length);
    this.marks.set(marks);
    this.weights.set(weights);
    this.places.set(places);
  }

  mark(node: number, mark: number): void {
    this.marks[node] = mark;
  }

  markOf(node: number): number {
    return this.marks[node];
  }

  weightOf(node: number): number {
    return this.weights[node];
  }

  /** A node's best ID, until the next call. */
  best(node: number): Id | undefined {
    return this.places[node] === 0 ? undefined : this.id.set(this.words, this.places[node]);
  }

  /** Keeps the smaller in the order of IDs, and joins the weights (see records.ts). */
  offerSmallest(node: number, id: Id, weight: number, isNatural: boolean): void {
    const best = this.best(node);
    if (best === undefined || id.compare(best, isNatural) < 0) this.replace(node, best, id);
    this.weights[node] = best === undefined ? weight : joinWeights(this.weights[node], weight);
  }

  /** Keeps the first in the order of hashes. */
  offerFirst(node: number, id: Id): void {
    const best = this.best(node);
    if (best === undefined || id.precedes(best)) this.replace(node, best, id);
  }

  clear(): void {
    for (const array of [this.marks, this.weights, this.places]) array.fill(0, 0, this.nodes);
    this.nodes = 0;
    this.used = 1;
  }

  private replace(node: number, best: Id | undefined, id: Id): void {
    const { length } = id;
    if (best === undefined || best.length < length) {
      if (this.used + length > this.words.length) throw new TableFull();
      this.places[node] = this.used;
      this.used += length;
    }
    id.copyTo(this.words, this.places[node]);
  }
}
