// One thread's part in solving a graph in memory. The main thread has a hand too.

import { writeAll } from "../../../lib/base/sync-io";
import {
  type BlockInfo,
  type BlockReport,
  createParser,
  type InputParser,
  type ParserSetup,
} from "../../../lib/formats";
import { Forest } from "../../../lib/graph/forest";
import { NodeTable } from "../../../lib/graph/node-table";
import type { TableMemory } from "../../../lib/graph/table-memory";
import { fittingBatchPairs, PairBatch } from "../../../lib/ids/pair-batch";
import { RowWriter } from "../../../lib/rows/row-writer";
import { type RowKind, writeRows } from "../../../lib/rows/table-rows";
import type { Volume } from "../../../lib/task/report";
import { Gate } from "./gate";
import { BLOCK_SLOTS, batchStorageOf, blockOf, type Desk } from "./simd/desk";
import { Giant } from "./simd/giant";
import { openLane } from "./simd/lane";

/** What all hands share. It survives `postMessage`. */
export interface Shared {
  memory: TableMemory;
  gate: Int32Array;
  setup: ParserSetup;
}

export interface Parsed {
  report: BlockReport;
  /** The pairs for which the table had no room, as plain rows. */
  overflow?: { rows: number; pieces: Uint8Array[] };
}

export interface WriteOrder {
  kind: RowKind;
  fd: number;
  /** Whether other hands write to the same descriptor. */
  isShared: boolean;
  /** The next chunk of nodes that no hand has taken. */
  cursor: Int32Array;
}

export class Hand {
  readonly table: NodeTable;
  /** Where the blocks to parse are put. */
  readonly blocks: Uint8Array[];
  private readonly forest: Forest;
  private readonly giant: Giant;
  private readonly gate: Gate;
  private readonly batch: PairBatch;
  private readonly parser: InputParser;
  private overflow: { writer: RowWriter; pieces: Uint8Array[] } | undefined;

  constructor({ memory, gate, setup }: Shared, desk: Desk) {
    const pairs = fittingBatchPairs(memory.maxNodes);
    this.blocks = Array.from({ length: BLOCK_SLOTS }, (_, slot) => blockOf(desk, slot));
    this.table = new NodeTable(memory);
    this.forest = new Forest(this.table);
    this.giant = new Giant(desk, this.table);
    this.gate = new Gate(gate);
    this.batch = new PairBatch((batch) => this.add(batch), pairs, batchStorageOf(desk, pairs));
    this.parser = createParser(setup, this.batch, { lane: openLane(desk, this.batch, this.giant) });
  }

  /** Parses a block, and links its pairs. */
  parse(slot: number, info: BlockInfo): Parsed {
    const report = this.parser.parse(this.blocks[slot], info);
    this.batch.flush();
    if (this.overflow === undefined) return { report };
    const { writer, pieces } = this.overflow;
    this.overflow = undefined;
    writer.flush();
    return { report, overflow: { rows: writer.rows, pieces } };
  }

  /** Writes the rows of a labelled table, chunk by chunk, until none is left. */
  write({ kind, fd, isShared, cursor }: WriteOrder): Volume {
    const { table, gate } = this;
    const out = new RowWriter((piece) => (isShared ? gate.alone(() => writeAll(fd, piece)) : writeAll(fd, piece)));
    for (let chunk = Atomics.add(cursor, 0, 1); chunk < table.chunkCount; chunk = Atomics.add(cursor, 0, 1)) {
      writeRows(table, table.listChunk(chunk), kind, out);
    }
    out.flush();
    return { rows: out.rows, bytes: out.bytes };
  }

  private add(batch: PairBatch): void {
    while (this.overflow === undefined) {
      if (this.tryToAdd(batch)) return;
      if (!this.gate.alone(() => this.table.makeRoom(batch))) {
        const pieces: Uint8Array[] = [];
        this.overflow = { pieces, writer: new RowWriter((piece) => void pieces.push(new Uint8Array(piece))) };
      }
    }
    this.overflow.writer.pairs(batch);
  }

  private tryToAdd(batch: PairBatch): boolean {
    this.gate.enter();
    try {
      if (!this.table.hasRoom(batch)) return false;
      this.forest.add(batch);
      this.giant.learn(batch);
      return true;
    } finally {
      this.gate.leave();
    }
  }
}
