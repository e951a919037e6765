// What a reducer of the rounds works on: all the records of some keys, and a table for their nodes.
import type { Kind } from "../blocks/kinds";
import { ABSENT } from "../graph/dictionary";
import { NodeTable } from "../graph/node-table";
import { reserveTable } from "../graph/table-memory";
import { Id } from "../ids/id";
import { FULL_WORDS, PairBatch } from "../ids/pair-batch";
import { isCensus } from "../steps/census";
import type { Reducer } from "../steps/step";
import type { Task } from "../steps/task";
import { Candidates, TableFull } from "./candidates";
import { FAN_OUT, type Part, PartitionRecords } from "./partition-records";
import { PairRecord } from "./records";

/** The shares of a reducer's memory. The arrays of `Candidates` take at most as much as the table. */
export const TABLE_SHARE = 0.3;
const IDS_SHARE = 0.2;
const SPOOL_SHARE = 0.1;
/** The longest ID, many times over. */
const LEAST_IDS_BYTES: number = 2 ** 18;

/** Gets a record, and the node of its key or of what else was asked for. */
export type Visit = (node: number, record: PairRecord) => void;

export class Partition {
  readonly records: PartitionRecords;
  readonly candidates: Candidates;
  private readonly table: NodeTable;
  private readonly batch: PairBatch = new PairBatch((): void => {});
  /** Where the batch's records start. */
  private readonly starts: Int32Array = new Int32Array(this.batch.refs.length);
  private readonly record: PairRecord = new PairRecord();
  private readonly ids: Id[] = [new Id(), new Id()];
  private lastId = 0;
  private readonly wantedNodes: number;
  /** The records in hand. */
  private part: Part;
  private mostNodes: number = Number.POSITIVE_INFINITY;
  private readonly partitions: number;

  constructor(task: Task) {
    const { bytes, nodes = Number.POSITIVE_INFINITY } = task.limits;
    this.partitions = task.partitions;
    // A limit on nodes leaves no dense range, so nodes have low numbers, and keep them.
    this.table = new NodeTable(reserveTable({ bytes: TABLE_SHARE * bytes, nodes: Number.POSITIVE_INFINITY }), "hash");
    this.candidates = new Candidates(Math.max(LEAST_IDS_BYTES, IDS_SHARE * bytes));
    this.records = new PartitionRecords(SPOOL_SHARE * bytes, task);
    this.part = this.records.all;
    this.wantedNodes = nodes;
  }

  /** Calls `reduce` with an empty table, and says whether that sufficed. So it must fill the table before it writes. */
  atOnce(reduce: () => void): boolean {
    return this.attempt(reduce, this.records.all, Number.POSITIVE_INFINITY);
  }

  /** The same, but if the table fills up, `reduce` is called for each of some parts of the keys instead, and so on. */
  inParts(reduce: () => void, part: Part = this.records.all, parts: number = 1): void {
    const { records, wantedNodes, partitions } = this;
    // The limit on nodes holds only while dividing can help to meet it.
    const mostNodes = parts * wantedNodes < records.count ? wantedNodes : Number.POSITIVE_INFINITY;
    if (this.attempt(reduce, part, mostNodes)) return;
    if (parts * partitions > 2 ** 31) throw new TableFull();
    for (const smaller of records.divide(part, parts * partitions)) this.inParts(reduce, smaller, FAN_OUT * parts);
  }

  /** All of a kind in the whole partition. */
  forEach(kind: Kind, visit: (record: PairRecord) => void): void {
    this.records.forEach(this.records.all(kind), kind, visit);
  }

  /** Enters the records' keys into the table, or with `end` their other IDs. */
  enter(kind: Kind, visit: Visit, end: "key" | "other" = "key"): void {
    this.walk(kind, end, visit, () => this.number());
  }

  /** The same for those that the table has, which it leaves as it is. */
  find(kind: Kind, visit: Visit, end: "key" | "other" = "key"): void {
    this.walk(kind, end, visit, () => this.table.dictionary.lookUp(this.batch));
  }

  /** Enters both ends of the records, and unites them. */
  link(kind: Kind, visit: Visit): void {
    this.walk(kind, "both", visit, (): void => {
      this.number();
      this.table.forest.linkPairs(this.batch.refs, this.batch.refCount);
    });
  }

  /** After the last link. Each root is then the first of its component in the order of hashes. */
  flatten(): void {
    for (let chunk = 0; chunk < this.table.chunkCount; chunk++) this.table.flatten(chunk);
  }

  rootOf(node: number): number {
    return this.table.forest.rootOf(node);
  }

  /** It lasts until the next call but one. */
  idOf(node: number): Id {
    this.lastId ^= 1;
    return this.table.records.load(node, this.ids[this.lastId]);
  }

  forEachNode(visit: (node: number, root: number) => void): void {
    const { dictionary, forest } = this.table;
    dictionary.forEachRecord((node) => visit(node, forest.rootOf(node)));
  }

  private attempt(reduce: () => void, part: Part, mostNodes: number): boolean {
    this.part = part;
    this.mostNodes = mostNodes;
    this.table.clear();
    this.candidates.clear();
    try {
      reduce();
      return true;
    } catch (error) {
      if (error instanceof TableFull) return false;
      throw error;
    }
  }

  private number(): void {
    const { table, batch } = this;
    if (!table.makeRoom(batch)) throw new TableFull();
    table.dictionary.number(batch);
    if (table.dictionary.recordCount > this.mostNodes) throw new TableFull();
    this.candidates.extend(table.nodesEnd);
  }

  /** Has `resolve` replace the IDs of a batch of records by their nodes, and then visits those. */
  private walk(kind: Kind, ends: "key" | "other" | "both", visit: Visit, resolve: () => void): void {
    const { batch, starts, record } = this;
    const { refs } = batch;
    const step = ends === "both" ? 2 : 1;
    for (const stretch of this.part(kind)) {
      const words = this.records.read(stretch);
      for (let at = 0; at < words.length; ) {
        batch.clear();
        while (at < words.length && batch.refCount < refs.length && batch.wordCount < FULL_WORDS) {
          starts[batch.refCount] = at;
          at = record.read(kind, words, at);
          if (ends !== "other") record.key.addTo(batch);
          if (ends !== "key") record.other.addTo(batch);
        }
        resolve();
        for (let i = 0; i < batch.refCount; i += step) {
          if (refs[i] === ABSENT) continue;
          record.read(kind, words, starts[i]);
          visit(refs[i], record);
        }
      }
    }
  }
}

/** A reducer that gives `reduce` one whole partition at a time. Parts of a census go on to the task's output. */
export function byPartition(task: Task, reduce: (partition: Partition) => void, end?: () => void): Reducer {
  const partition = new Partition(task);
  const { records } = partition;
  return {
    take: (block) => (isCensus(block.kind) ? task.last : records).take(block),
    endPartition(): void {
      try {
        if (records.count > 0) reduce(partition);
      } finally {
        records.clear();
      }
    },
    end,
  };
}
