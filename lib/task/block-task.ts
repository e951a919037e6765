// The frames of the mappers and reducers of `auto`, which keep the blocks out of their sight.
import { MiB } from "../base/bytes";
import { Block, BlockTotals, CENSUS, keyOfReducer, writeBlock } from "../blocks/block";
import { BlockWriter, BYTES_PER_GATHERED_WORD } from "../blocks/block-writer";
import { packCensus, unpackCensus } from "../blocks/census";
import { Partition } from "../blocks/partition";
import { Kind, PairRecord } from "../blocks/records";
import { Census } from "../graph/census";
import type { TableLimits } from "../graph/table-memory";
import { addPair, type Id } from "../ids/id";
import { type Order, toKey } from "../ids/order";
import type { PairBatch } from "../ids/pair-batch";
import { type PairRow, RowSplitter } from "../rows/row-splitter";
import type { RowWriter } from "../rows/row-writer";
import { type ByteTask, type Intake, runByteTask, type Steps } from "./byte-task";
import { Flow, type Phase, type TaskReporter } from "./counters";
import { addRow, takeRawSplit } from "./pair-intake";
import { UNSORTED } from "./report";
import { isSet, readNumber, readTableLimits, Setting } from "./settings";
import { isRawSplit } from "./split";

/** The writer's share of a task's memory. It needs most where there are many partitions, to fill their blocks. */
const WRITER_SHARE = 0.1;
const WRITER_BYTES_PER_PARTITION: number = MiB / 2;
const LEAST_WRITER_BYTES: number = 3 * MiB;

export class BlockTask implements TaskReporter {
  readonly order: Order;
  readonly count: TaskReporter["count"];
  readonly note: TaskReporter["note"];
  /** For plain rows. */
  readonly rows: RowWriter;
  readonly isNatural: boolean;
  readonly partitions: number = readNumber(Setting.partitions) ?? 1;
  /** What the writer leaves for tables. */
  readonly limits: TableLimits;
  readonly out: BlockWriter;
  private readonly reducers: number = readNumber(Setting.reducers) ?? 1;
  private readonly hasCensus: boolean = isSet(Setting.hasCensus);
  private readonly read: BlockTotals = new BlockTotals();
  private readonly written: BlockTotals = new BlockTotals();
  private readonly block: Block = new Block();
  /** By the sort keys of the labels. */
  private readonly census: Census<string> = new Census((a, b) => a < b);

  constructor(task: ByteTask) {
    const { bytes, ...limits } = readTableLimits();
    const round = readNumber(Setting.round) ?? 0;
    const wanted = Math.max(LEAST_WRITER_BYTES, WRITER_BYTES_PER_PARTITION * this.partitions);
    const writerBytes = Math.min(WRITER_SHARE * bytes, wanted);
    this.order = task.order;
    this.count = task.count;
    this.note = task.note;
    this.rows = task.out;
    this.isNatural = task.order === "natural";
    this.limits = { ...limits, bytes: bytes - writerBytes };
    this.out = new BlockWriter(this.partitions, Math.floor(writerBytes / BYTES_PER_GATHERED_WORD), (head, words) => {
      const full = { ...head, round: head.kind === Kind.pointer ? round : 0 };
      writeBlock(task.out, this.keyOf(full), full, words, this.written);
    });
  }

  /** Takes blocks, plain rows and notes, in any mix. */
  takeBlocks(
    onBlock: (block: Block) => void,
    onRow: (row: PairRow) => void = refuseRow,
    onNote?: (json: string) => void,
  ): Intake {
    return new RowSplitter(onRow, onNote, (line) => onBlock(this.block.open(line, this.read)));
  }

  /** Fills a batch with the input's edges: the user's own, or a job's live ones. It passes over what is settled. */
  takeLive(batch: PairBatch, onLeaf?: (leaf: PairRecord) => void, onNote?: (json: string) => void): Intake {
    if (isRawSplit(process.env)) return takeRawSplit(this, batch);
    const record = new PairRecord();
    const onBlock = (block: Block): void => {
      const { kind } = block;
      if (kind === Kind.leaf && onLeaf === undefined) this.forward(block);
      else if (kind === Kind.edge || kind === Kind.leaf) {
        const words = block.words();
        for (let at = 0; at < words.length; ) {
          at = record.read(kind, words, at);
          if (kind === Kind.edge) addPair(batch, record.key, record.other);
          else onLeaf?.(record);
        }
      }
    };
    return this.takeBlocks(onBlock, (row) => addRow(batch, row), onNote);
  }

  /** Gives `reduce` one whole partition at a time. Notes, and parts of the census, go on to the driver. */
  takePartitions(reduce: (partition: Partition) => void): Intake {
    const partition = new Partition(this.limits, this.partitions);
    const seen = new Set<number>();
    let current = -1;
    const reduceCurrent = (): void => {
      if (partition.spool.count > 0) reduce(partition);
      partition.spool.clear();
    };
    const onBlock = (block: Block): void => {
      if (block.kind === CENSUS) {
        this.note({ census: unpackCensus(block.words()) });
        return;
      }
      if (block.partition !== current) {
        reduceCurrent();
        current = block.partition;
        if (seen.has(current)) throw new Error(UNSORTED);
        seen.add(current);
      }
      partition.spool.add(block.kind, block.round, block.count, block.words());
    };
    const intake = this.takeBlocks(onBlock, refuseRow, (json) => this.note(JSON.parse(json)));
    const finish = intake.finish.bind(intake);
    intake.finish = (): void => {
      finish();
      reduceCurrent();
    };
    return intake;
  }

  /** Passes a block on without decoding it. */
  forward(block: Block): void {
    block.copyTo(this.rows, this.keyOf(block), this.written);
  }

  /** Gives a node its label, and with it the nodes that it stands for. */
  settle(node: Id, label: Id, weight: number = 1): void {
    this.out.send(weight > 1 ? Kind.anchor : Kind.label, node, label);
  }

  /** Adds a component to the census. */
  countComponent(label: Id, size: number): void {
    if (size < this.census.leastRanked) this.census.tally(size, 1);
    else this.census.add(toKey(label.toString(), this.order), size);
  }

  end(phase: Phase): void {
    const { count, rows, read, written } = this;
    this.out.flush();
    const head = { partition: 0, kind: CENSUS, round: 0, count: 0 } as const;
    for (const words of packCensus(this.census.result((key) => key)))
      writeBlock(rows, this.keyOf(head), head, words, written);
    count(Flow[phase].pairsIn, read.pairs);
    count(Flow[phase].checksumsIn, read.checksums);
    count(Flow[phase].pairsOut, written.pairs);
    count(Flow[phase].checksumsOut, written.checksums);
  }

  /** The census goes to the one reducer more that the last job has, whose part the driver takes away. */
  private keyOf({ kind, partition }: Pick<Block, "kind" | "partition">): string {
    const all = this.reducers + (this.hasCensus ? 1 : 0);
    return keyOfReducer(kind === CENSUS ? all - 1 : partition % this.reducers, all);
  }
}

function refuseRow(): never {
  throw new Error("expected a block of pairs, found a plain row.");
}

export function runBlockTask(phase: Phase, start: (task: BlockTask) => Steps): void {
  runByteTask(phase, (byteTask): Steps => {
    const task = new BlockTask(byteTask);
    const { intake, end } = start(task);
    return {
      intake,
      end(): void {
        end?.();
        task.end(phase);
      },
    };
  });
}
