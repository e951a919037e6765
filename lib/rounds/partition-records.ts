// A partition's records by kind, and their division into parts by key, as in a Grace hash join.
import { type Block, eachRecord } from "../blocks/block";
import { Channel } from "../blocks/channel";
import { countFields, type Kind, unnumbered } from "../blocks/kinds";
import { PAGE_BYTES, Spool } from "../blocks/spool";
import type { Task } from "../steps/task";
import { PairRecord } from "./records";

export const FAN_OUT = 4;

/** Where a block lies in the spool. */
export interface Stretch {
  address: number;
  length: number;
}

/** All the records of some keys, by kind. */
export type Part = (kind: Kind) => Stretch[];

export class PartitionRecords {
  count = 0;
  private readonly spool: Spool;
  /** A second view of it, so that storing a block does not overwrite the one that is being read. */
  private readonly reader: Spool;
  private readonly lists: Map<Kind, Stretch[]> = new Map();

  constructor(
    bytes: number,
    private readonly task: Task,
  ) {
    const memory = task.openSpool(Math.max(PAGE_BYTES, bytes));
    this.spool = new Spool(memory);
    this.reader = new Spool(memory);
  }

  readonly all: Part = (kind) => this.lists.get(kind) ?? [];

  take(block: Block): void {
    const list = this.all(block.kind);
    this.lists.set(block.kind, list);
    this.store(list, block);
    this.count += block.count;
  }

  /** The words last until the next call. */
  read({ address, length }: Stretch): Int32Array {
    this.task.onProgress();
    return this.reader.get(address, length);
  }

  /** The kinds of a numbered series that the partition has, with the highest number first. */
  listSeries(series: Kind): Kind[] {
    return [...this.lists.keys()].filter((kind) => unnumbered(kind) === series).sort((a, b) => b - a);
  }

  forEach(list: Stretch[], kind: Kind, visit: (record: PairRecord) => void): void {
    const record = new PairRecord();
    for (const stretch of list) {
      const words = this.read(stretch);
      for (let at = 0; at < words.length; visit(record)) at = record.read(kind, words, at);
    }
  }

  /** Divides a part by its keys' hashes, whose remainders by `used` have chosen it. A kind is copied when it is first read. */
  divide(part: Part, used: number): Part[] {
    const divided = new Map<Kind, Stretch[][]>();
    const deal = (kind: Kind): Stretch[][] => {
      const lists = Array.from({ length: FAN_OUT }, (): Stretch[] => []);
      const channels = lists.map((list) => new Channel(kind, { take: (block) => this.store(list, block) }));
      const fields = countFields(kind);
      const copy = eachRecord((key, other, weight) =>
        channels[Math.floor(key.hash() / used) % FAN_OUT].write(
          key,
          fields > 1 ? other : undefined,
          fields > 2 ? weight : undefined,
        ),
      );
      for (const stretch of part(kind)) copy({ kind, words: () => this.read(stretch) });
      for (const channel of channels) channel.flush();
      divided.set(kind, lists);
      return lists;
    };
    return Array.from(
      { length: FAN_OUT },
      (_, i): Part =>
        (kind) =>
          (divided.get(kind) ?? deal(kind))[i],
    );
  }

  clear(): void {
    this.spool.clear();
    this.lists.clear();
    this.count = 0;
  }

  private store(list: Stretch[], block: Block): void {
    const words = block.words();
    list.push({ address: this.spool.put(words), length: words.length });
  }
}
