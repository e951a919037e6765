// What a reducer of `auto` works on: all the records of some keys, and a table for their nodes.
import { Candidates, TableFull } from "../graph/candidates";
import { ABSENT } from "../graph/dictionary";
import { NodeTable } from "../graph/node-table";
import { reserveTable, type TableLimits } from "../graph/table-memory";
import { Id } from "../ids/id";
import { FULL_WORDS, PairBatch } from "../ids/pair-batch";
import { BlockWriter } from "./block-writer";
import { type Kind, PairRecord } from "./records";
import { Spool } from "./spool";

/** The shares of a reducer's memory. The arrays of `Candidates` take at most as much as the table. */
export const TABLE_SHARE = 0.3;
const IDS_SHARE = 0.2;
const SPOOL_SHARE = 0.1;
/** The longest ID, many times over. */
const LEAST_IDS_BYTES: number = 2 ** 18;
const OWN_WRITER_WORDS: number = 2 ** 14;

/** Gets a record, and the node of its key or of what else was asked for. */
export type Visit = (node: number, record: PairRecord) => void;

export class Partition {
  readonly spool: Spool;
  readonly candidates: Candidates;
  /** What it sends joins the partition, once it has been flushed. */
  readonly own: BlockWriter;
  private readonly table: NodeTable;
  private readonly batch: PairBatch = new PairBatch((): void => {});
  /** Where the batch's records start. */
  private readonly starts: Int32Array = new Int32Array(this.batch.refs.length);
  private readonly record: PairRecord = new PairRecord();
  private readonly ids: Id[] = [new Id(), new Id()];
  private lastId = 0;
  private readonly partitions: number;
  private readonly wantedNodes: number;
  /** The part in hand has the keys whose hash, beyond what chose the partition, leaves `part` when divided by `parts`. */
  private part = 0;
  private parts = 1;
  private mostNodes: number = Number.POSITIVE_INFINITY;

  constructor({ bytes, nodes = Number.POSITIVE_INFINITY }: TableLimits, partitions: number) {
    // A limit on nodes leaves no dense range, so nodes have low numbers, and keep them.
    this.table = new NodeTable(reserveTable({ bytes: TABLE_SHARE * bytes, nodes: Number.POSITIVE_INFINITY }), "hash");
    this.candidates = new Candidates(Math.max(LEAST_IDS_BYTES, IDS_SHARE * bytes));
    this.spool = new Spool(SPOOL_SHARE * bytes);
    this.own = new BlockWriter(1, OWN_WRITER_WORDS, ({ kind, count }, words) => this.spool.add(kind, 0, count, words));
    this.partitions = partitions;
    this.wantedNodes = nodes;
  }

  /** Calls `reduce` with an empty table, and says whether that sufficed. So it must fill the table before it writes. */
  atOnce(reduce: () => void): boolean {
    return this.attempt(reduce, 0, 1, Number.POSITIVE_INFINITY);
  }

  /** The same, but if the table fills up, `reduce` is called for each half of the keys instead, and so on. */
  inParts(reduce: () => void, part: number = 0, parts: number = 1): void {
    // The limit on nodes holds only while halving can help to meet it.
    const mostNodes = parts * this.wantedNodes < 2 * this.spool.count ? this.wantedNodes : Number.POSITIVE_INFINITY;
    if (this.attempt(reduce, part, parts, mostNodes)) return;
    if (parts * this.partitions > 2 ** 31) throw new TableFull();
    for (const half of [part, part + parts]) this.inParts(reduce, half, 2 * parts);
  }

  forEach(kind: Kind, visit: (record: PairRecord) => void): void {
    const { record } = this;
    for (const words of this.spool.read(kind, 0)) {
      for (let at = 0; at < words.length; visit(record)) at = record.read(kind, words, at);
    }
  }

  /** Enters the records' keys into the table, or with `end` their other IDs. */
  enter(kind: Kind, visit: Visit, end: "key" | "other" = "key"): void {
    this.walk(kind, 0, end, visit, () => this.number());
  }

  /** The same for those that the table has, which it leaves as it is. */
  find(kind: Kind, visit: Visit, end: "key" | "other" = "key", round: number = 0): void {
    this.walk(kind, round, end, visit, () => this.table.dictionary.lookUp(this.batch));
  }

  /** Enters both ends of the records, and unites them. */
  link(kind: Kind, visit: Visit): void {
    this.walk(kind, 0, "both", visit, (): void => {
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

  private attempt(reduce: () => void, part: number, parts: number, mostNodes: number): boolean {
    this.part = part;
    this.parts = parts;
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
  private walk(kind: Kind, round: number, ends: "key" | "other" | "both", visit: Visit, resolve: () => void): void {
    const { batch, starts, record, part, parts, partitions } = this;
    const { refs } = batch;
    const step = ends === "both" ? 2 : 1;
    for (const words of this.spool.read(kind, round)) {
      for (let at = 0; at < words.length; ) {
        batch.clear();
        while (at < words.length && batch.refCount < refs.length && batch.wordCount < FULL_WORDS) {
          starts[batch.refCount] = at;
          at = record.read(kind, words, at);
          if (parts > 1 && Math.floor(record.key.hash() / partitions) % parts !== part) continue;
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
