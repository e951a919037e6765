// The frames of the mappers and reducers of `auto`, which keep the blocks out of their sight.
import { MiB } from "../base/bytes";
import { Block, BlockTotals, CENSUS, keyOfReducer, writeBlock } from "../blocks/block";
import { BlockWriter, BYTES_PER_GATHERED_WORD } from "../blocks/block-writer";
import { packCensus } from "../blocks/census";
import { Kind } from "../blocks/records";
import { KeyedCensus } from "../graph/census";
import { shareOf, type TableLimits } from "../graph/table-memory";
import type { Id } from "../ids/id";
import type { Order } from "../ids/order";
import { type PairRow, RowSplitter } from "../rows/row-splitter";
import type { RowWriter } from "../rows/row-writer";
import { type ByteTask, type Intake, runByteTask, type Steps } from "./byte-task";
import { Flow, type Phase, type TaskReporter } from "./counters";
import { isSet, readNumber, readTableLimits, Setting } from "./settings";

/** The writer's share of a task's memory. It needs most where there are many partitions, to fill their blocks. */
const WRITER_SHARE = 0.1;
const WRITER_BYTES_PER_PARTITION: number = MiB / 8;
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
  private readonly census: KeyedCensus;

  constructor(
    private readonly phase: Phase,
    task: ByteTask,
  ) {
    const limits = readTableLimits();
    const round = readNumber(Setting.round) ?? 0;
    const wanted = Math.max(LEAST_WRITER_BYTES, WRITER_BYTES_PER_PARTITION * this.partitions);
    const writerBytes = Math.min(WRITER_SHARE * limits.bytes, wanted);
    this.order = task.order;
    this.census = new KeyedCensus(task.order);
    this.count = task.count;
    this.note = task.note;
    this.rows = task.out;
    this.isNatural = task.order === "natural";
    this.limits = shareOf(limits, 1 - writerBytes / limits.bytes);
    this.out = new BlockWriter(this.partitions, Math.floor(writerBytes / BYTES_PER_GATHERED_WORD), (head, words) => {
      const full = { ...head, round: head.kind === Kind.pointer ? round : 0 };
      writeBlock(task.out, this.keyOf(full), full, words, this.written);
    });
  }

  /** Takes blocks, and with `onRow` plain rows too. A reducer passes its mappers' notes on to the driver. */
  takeBlocks(onBlock: (block: Block) => void, onRow: (row: PairRow) => void = refuseRow): Intake {
    const onNote = this.phase === "reduce" ? (json: string): void => this.note(JSON.parse(json)) : undefined;
    return new RowSplitter(onRow, onNote, (line) => onBlock(this.block.open(line, this.read)));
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
    else this.census.addId(label.toString(), size);
  }

  end(): void {
    const { phase, count, rows, read, written } = this;
    this.out.flush();
    const head = { partition: 0, kind: CENSUS, round: 0, count: 0 } as const;
    for (const words of packCensus(this.census.withKeys())) writeBlock(rows, this.keyOf(head), head, words, written);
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
    const task = new BlockTask(phase, byteTask);
    const { intake, end } = start(task);
    return {
      intake,
      end(): void {
        end?.();
        task.end();
      },
    };
  });
}
