// What the mapper or the reducer of a step is given, whether it runs on a thread or in a Hadoop task.
import { KiB, MiB } from "../base/bytes";
import { FULL_BLOCK_WORDS, type Stage } from "../blocks/block";
import { Channel } from "../blocks/channel";
import type { Kind } from "../blocks/kinds";
import { openPairs, type Pairs } from "../blocks/pairs";
import { createSpool, reserveArena, type SpoolMemory } from "../blocks/spool";
import { shareOf, type TableLimits } from "../graph/table-memory";
import type { Id } from "../ids/id";
import type { Order } from "../ids/order";
import type { PairBatch } from "../ids/pair-batch";

/** The channels take at most this share of a task's memory, and at most what fills a few blocks for each partition. */
export const CHANNELS_SHARE = 0.15;
/** A table of what a step is shipped takes at most this share. */
export const SHIPPED_SHARE: number = 1 / 8;
const CHANNEL_BYTES_PER_PARTITION: number = 128 * KiB;
const LEAST_CHANNEL_BYTES: number = MiB;

/** What an executor tells all steps of a task. It survives `postMessage`. */
export interface TaskSetup {
  order: Order;
  /** Whether some nodes are the values of keys. If not, an ID that looks like one is a node as any other. */
  hasValues: boolean;
  limits: TableLimits;
  /** The partitions of the shuffle. */
  partitions: number;
  /** Where scratch files go. */
  folder: string;
}

export interface TaskContext extends TaskSetup {
  count(counter: string, amount: number): void;
  /** Long work calls it now and then, since Hadoop ends a task that seems idle. */
  onProgress(): void;
  /** The spools that steps open are added to it, so that a thread can close their files after a failure. */
  spools?: SpoolMemory[];
}

interface Place {
  /** Whether this is the mapper of a step with a reducer. */
  isShuffled?: boolean;
  /** The task's own output, if other steps lie between this one and that. */
  last?: Stage;
  shipped?: Uint8Array;
}

export class Task {
  readonly order: Order;
  readonly isNatural: boolean;
  readonly hasValues: boolean;
  /** The memory that the step may take for tables of its own. */
  readonly limits: TableLimits;
  readonly partitions: number;
  readonly count: TaskContext["count"];
  readonly onProgress: TaskContext["onProgress"];
  /** As the step's call has it. */
  readonly shipped: Uint8Array;
  /** The task's output, past the steps that are folded in after this one. */
  readonly last: Stage;
  private readonly context: TaskContext;
  private readonly channelBytes: number;
  private readonly outlets: { flush(): void }[] = [];
  private partitionedChannels = 0;

  constructor(
    context: TaskContext,
    /** What gets the step's output. */
    readonly next: Stage,
    private readonly place: Place,
  ) {
    const { order, limits, partitions, count, onProgress } = context;
    const wanted = Math.max(LEAST_CHANNEL_BYTES, CHANNEL_BYTES_PER_PARTITION * partitions);
    this.channelBytes = Math.min(CHANNELS_SHARE * limits.bytes, wanted);
    this.limits = shareOf(limits, 1 - this.channelBytes / limits.bytes);
    this.order = order;
    this.isNatural = order === "natural";
    this.hasValues = context.hasValues;
    this.partitions = partitions;
    this.context = context;
    this.count = count;
    this.onProgress = onProgress;
    this.shipped = place.shipped ?? new Uint8Array(0);
    this.last = place.last ?? next;
  }

  isValue(node: Id): boolean {
    return this.hasValues && node.hasValueMark;
  }

  /** Opens the output for one kind. On the way to a reducer, each record goes to the partition of its key. */
  out(kind: Kind, { isPartitioned = this.place.isShuffled === true } = {}): Channel {
    if (isPartitioned) this.partitionedChannels++;
    const measureRoom = (): number =>
      isPartitioned ? this.channelBytes / 4 / this.partitionedChannels : FULL_BLOCK_WORDS;
    const channel = new Channel(kind, this.next, isPartitioned ? this.partitions : 1, measureRoom);
    this.outlets.push(channel);
    return channel;
  }

  /** The same for pairs that are not shuffled, which is quicker if they come in batches. See `openPairs`. */
  outBatches(kind: Kind, kindOfValues: Kind = kind): Pairs {
    const pairs = openPairs(this.next, kind, this.hasValues ? kindOfValues : kind);
    this.outlets.push(pairs);
    return pairs;
  }

  /** A batch for such pairs. */
  outPairs(kind: Kind, kindOfValues: Kind = kind): PairBatch {
    return this.outBatches(kind, kindOfValues).batch;
  }

  /** A spool of the step's own, which keeps so many bytes in memory and the rest in a scratch file. */
  openSpool(bytes: number): SpoolMemory {
    const memory = createSpool(reserveArena(bytes), this.context.folder);
    this.context.spools?.push(memory);
    return memory;
  }

  flush(): void {
    for (const outlet of this.outlets) outlet.flush();
    this.next.flush();
  }
}
