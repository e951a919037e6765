// A partition's records by kind and round, and their division into parts by key, as in a Grace hash join.
import type { Id } from "../ids/id";
import { BlockWriter } from "./block-writer";
import { KINDS, type Kind, PairRecord } from "./records";
import { Spool, type Stretch } from "./spool";

export const FAN_OUT = 4;
const WRITER_WORDS: number = 2 ** 14;

/** All the records of some keys. */
export type Part = (kind: Kind, round: number) => Stretch[];

export class PartitionRecords {
  count = 0;
  readonly spool: Spool;
  private readonly lists: Map<number, Stretch[]> = new Map();
  private readonly added: BlockWriter = new BlockWriter(1, WRITER_WORDS, (head, words) =>
    this.addBlock(head.kind, 0, head.count, words),
  );
  private dealt: Stretch[][] = [];
  private readonly dealer: BlockWriter = new BlockWriter(FAN_OUT, WRITER_WORDS, (head, words) =>
    this.spool.append(this.dealt[head.partition], words),
  );

  constructor(bytes: number, onRead: () => void) {
    this.spool = new Spool(bytes, onRead);
  }

  readonly all: Part = (kind, round) => this.lists.get(KINDS * round + kind) ?? [];

  addBlock(kind: Kind, round: number, count: number, words: Int32Array): void {
    const list = this.all(kind, round);
    this.lists.set(KINDS * round + kind, list);
    this.spool.append(list, words);
    this.count += count;
  }

  /** It may wait until `flush`. */
  add(kind: Kind, key: Id, other: Id): void {
    this.added.keep(kind, key, other);
  }

  flush(): void {
    this.added.flush();
  }

  /** The rounds of a kind's records, latest first. */
  roundsOf(kind: Kind): number[] {
    return [...this.lists.keys()]
      .filter((key) => key % KINDS === kind)
      .map((key) => Math.floor(key / KINDS))
      .sort((a, b) => b - a);
  }

  forEach(list: Stretch[], kind: Kind, visit: (record: PairRecord) => void): void {
    const record = new PairRecord();
    for (const stretch of list) {
      const words = this.spool.read(stretch);
      for (let at = 0; at < words.length; visit(record)) at = record.read(kind, words, at);
    }
  }

  /** Divides a part by its keys' hashes, of which the remainders by `used` have chosen it. A kind is copied when first read. */
  divide(part: Part, used: number): Part[] {
    const divided = new Map<number, Stretch[][]>();
    const deal = (kind: Kind, round: number): Stretch[][] => {
      const list = part(kind, round);
      this.dealt = Array.from({ length: FAN_OUT }, () => []);
      this.forEach(list, kind, ({ key, other, weight }) =>
        this.dealer.sendTo(Math.floor(key.hash() / used) % FAN_OUT, kind, key, other, weight),
      );
      this.dealer.flush();
      divided.set(KINDS * round + kind, this.dealt);
      return this.dealt;
    };
    return Array.from(
      { length: FAN_OUT },
      (_, i): Part =>
        (kind, round) =>
          (divided.get(KINDS * round + kind) ?? deal(kind, round))[i],
    );
  }

  clear(): void {
    this.spool.clear();
    this.lists.clear();
    this.count = 0;
  }
}
