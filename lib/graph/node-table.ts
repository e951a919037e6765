import { Id } from "../ids/id";
import type { Order } from "../ids/order";
import type { PairBatch } from "../ids/pair-batch";
import { Census } from "./census";
import { ABSENT, Dictionary } from "./dictionary";
import { Forest, Listed } from "./forest";
import { guessDenseRange, makeRoom, planGrowth, type Renumber } from "./growth";
import type { Records } from "./records";
import { PAGE_SHIFT, PAGE_SIZE, TableHeader, type TableMemory } from "./table-memory";

/** Which nodes to list: all, or the fewest whose rows keep the table's nodes and components. */
export type NodeKind = "labels" | "contracted";

/** Which node of a component is its root: the smallest ID in some order, or the first by hash. */
export type RootOrder = Order | "hash";

/** `component` is the root's number in the table. */
type VisitLink = (node: Id, root: Id, isRootOfOthers: boolean, component: number) => void;

/** Some nodes and their labels. The table reuses it. */
export interface Labelled {
  nodes: Int32Array;
  labels: Int32Array;
  count: number;
}

/**
 * A graph's components: a dictionary from IDs to nodes, and a forest over those. Add pairs, flatten every chunk, and
 * then read the labels. Each thread opens the table for itself, and all may take the same step at the same time.
 */
export class NodeTable {
  readonly dictionary: Dictionary;
  readonly records: Records;
  readonly forest: Forest;
  private readonly isNatural: boolean;
  private readonly listed: Labelled = {
    nodes: new Int32Array(PAGE_SIZE + 1),
    labels: new Int32Array(PAGE_SIZE),
    count: 0,
  };
  private hasBegun = false;
  /** Once values are set aside: the pages of the other IDs, and theirs. */
  private idPages: number[] | undefined;
  private valuePages: number[] = [];
  private readonly nodeId: Id = new Id();
  private readonly rootId: Id = new Id();
  private readonly renumber: Renumber = (moves, oldEnd): void => {
    const pages = Array.from({ length: this.chunkCount }, (_, chunk) => this.startOf(chunk));
    // In natural order, no integer of the dense range so far has one that moves for its parent.
    this.forest.renumber(moves, this.isNatural ? pages.filter((start) => start >= oldEnd) : pages);
  };

  constructor(
    private readonly memory: TableMemory,
    order: RootOrder,
  ) {
    this.isNatural = order === "natural";
    this.dictionary = new Dictionary(memory);
    this.records = this.dictionary.records;
    const { records, isNatural } = this;
    this.forest = new Forest(new Int32Array(memory.values), memory.valuesLock, {
      records,
      isNatural,
      isHashed: order === "hash",
      marksRoots: memory.hasValues,
    });
  }

  /** Links a batch's pairs, and leaves their nodes in its refs. False, with nothing done, if there is no room. */
  add(batch: PairBatch): boolean {
    const hasRoom = this.number(batch);
    if (hasRoom) this.forest.linkPairs(batch.refs, batch.refCount);
    return hasRoom;
  }

  private number(batch: PairBatch): boolean {
    if (!this.hasBegun) guessDenseRange(this.memory, batch);
    this.hasBegun = true;
    if (!this.dictionary.hasRoom(batch)) return false;
    this.dictionary.number(batch);
    return true;
  }

  /** On one thread, while the others wait. False if the table is full; otherwise the index must be rebuilt. */
  planGrowth(ids: number, fraction?: number): boolean {
    return planGrowth(this.dictionary, ids, fraction, this.renumber);
  }

  /** The nodes come in this many chunks. */
  get chunkCount(): number {
    const { header } = this.memory;
    return (header[TableHeader.denseEnd] >> PAGE_SHIFT) + (this.idPages?.length ?? header[TableHeader.pageCount]);
  }

  /** Every node is below this. */
  get nodesEnd(): number {
    return this.memory.firstRecord + (this.memory.header[TableHeader.pageCount] << PAGE_SHIFT);
  }

  /** The first number of a chunk. */
  startOf(chunk: number): number {
    const dense = this.memory.header[TableHeader.denseEnd] >> PAGE_SHIFT;
    if (chunk < dense) return chunk << PAGE_SHIFT;
    return this.memory.firstRecord + ((this.idPages?.[chunk - dense] ?? chunk - dense) << PAGE_SHIFT);
  }

  /**
   * Takes the keys' values out of the chunks, so that nothing counts or lists them. Each thread calls it after the last
   * pair. A value comes after every other ID, so no other node's path to its root leads through one.
   */
  setValuesAside(): void {
    const pages = Array.from({ length: this.dictionary.pageCount }, (_, page): number => page);
    this.idPages = pages.filter((page: number): boolean => !this.records.isValuePage(page));
    this.valuePages = pages.filter((page: number): boolean => this.records.isValuePage(page));
  }

  /** Undoes `setValuesAside`. Each thread calls it before a flat table is reopened or cleared. */
  takeValuesBack(): void {
    this.idPages = undefined;
    this.valuePages = [];
  }

  /** Lets a flat table take more pairs. One thread calls it. */
  reopen(): void {
    for (let chunk = 0; chunk < this.chunkCount; chunk++) this.forest.reopen(this.startOf(chunk));
  }

  get valueChunkCount(): number {
    return this.valuePages.length;
  }

  /** A chunk of the values that were set aside from a table that is now flat. */
  listValues(chunk: number): Labelled {
    const { forest, listed } = this;
    const start = this.memory.firstRecord + (this.valuePages[chunk] << PAGE_SHIFT);
    listed.count = forest.list(start, listed.nodes, Listed.members);
    for (let i = 0; i < listed.count; i++) listed.labels[i] = forest.rootOf(forest.rootOf(listed.nodes[i]));
    this.records.prefetch(listed.labels, listed.count);
    return listed;
  }

  flatten(chunk: number): void {
    this.forest.flatten(this.startOf(chunk));
  }

  /** A flat table's chunk, with the labels' IDs brought into the cache. */
  readonly list = (chunk: number, kind: NodeKind): Labelled => {
    const { forest, listed } = this;
    const { nodes, labels } = listed;
    const found = forest.list(this.startOf(chunk), nodes, Listed.all);
    const largestListed = kind === "contracted" ? 1 : 2 ** 31 - 1;
    let count = 0;
    for (let i = 0; i < found; i++) {
      const node = nodes[i];
      nodes[count] = node;
      labels[count] = forest.rootOf(node);
      if (forest.sizeOf(node) <= largestListed) count++;
    }
    this.records.prefetch(labels, count);
    listed.count = count;
    return listed;
  };

  /** The same for those of a chunk's nodes that pass a test. */
  listIf(chunk: number, test: (node: number) => boolean): Labelled {
    const { forest, listed } = this;
    const { nodes, labels } = listed;
    const found = forest.list(this.startOf(chunk), nodes, Listed.all);
    let count = 0;
    for (let i = 0; i < found; i++) if (test(nodes[i])) nodes[count++] = nodes[i];
    for (let i = 0; i < count; i++) labels[i] = forest.rootOf(nodes[i]);
    this.records.prefetch(labels, count);
    listed.count = count;
    return listed;
  }

  /** Replaces each of a batch's refs by its node in a flat table, or by `ABSENT`. */
  find(batch: PairBatch): void {
    const { refs, refCount } = batch;
    this.dictionary.lookUp(batch);
    for (let i = 0; i < refCount; i++) if (refs[i] !== ABSENT && this.forest.sizeOf(refs[i]) === 0) refs[i] = ABSENT;
  }

  /** Passes each of some nodes, with its label, through a batch. */
  addPairs({ nodes, labels, count }: Labelled, batch: PairBatch): void {
    batch.flush();
    this.records.addPairs(nodes, labels, count, batch);
  }

  /** Visits what `list` lists, as IDs. */
  forEachLink(chunk: number, kind: NodeKind, visit: VisitLink): void {
    const { records, forest, nodeId, rootId } = this;
    const { nodes, labels, count } = this.list(chunk, kind);
    for (let i = 0; i < count; i++) {
      visit(records.load(nodes[i], nodeId), records.load(labels[i], rootId), forest.sizeOf(nodes[i]) > 1, labels[i]);
    }
  }

  countNodes(chunk: number): number {
    return this.forest.list(this.startOf(chunk), this.listed.nodes, Listed.all);
  }

  countAllNodes(): number {
    let count = 0;
    for (let chunk = 0; chunk < this.chunkCount; chunk++) count += this.countNodes(chunk);
    return count;
  }

  createCensus(): Census<number> {
    return new Census((a, b) => this.records.isSmaller(a, b, this.isNatural));
  }

  /** Adds the components whose labels lie in a flat table's chunk. */
  takeCensus(chunk: number, census: Census<number>): void {
    const { nodes } = this.listed;
    const count = this.forest.list(this.startOf(chunk), nodes, Listed.roots);
    for (let i = 0; i < count; i++) census.add(nodes[i], this.forest.sizeOf(nodes[i]));
  }

  // The rest is for a table that one thread has to itself.

  /** Grows the table until it has room for a batch. False if it is full. */
  makeRoom(batch: PairBatch): boolean {
    return makeRoom(this.dictionary, batch, this.renumber);
  }

  clear(): void {
    const values = new Int32Array(this.memory.values);
    const { nodes } = this.listed;
    // Writing to all of a sparse range would make it resident.
    for (let start = 0; start < this.memory.header[TableHeader.denseEnd]; start += PAGE_SIZE) {
      if (this.forest.list(start, nodes, Listed.all) > 0) values.fill(0, start, start + PAGE_SIZE);
    }
    this.dictionary.dropRecords();
    this.dictionary.clearIndex(0, 1);
  }
}
