import { Id } from "../ids/id";
import { type Block, FULL_BLOCK_WORDS, type Stage } from "./block";
import { countFields, type Kind, skipRecord } from "./kinds";

/** Gathers records of one kind into blocks, one for each partition, and gives a block to a stage once it is full. */
export class Channel {
  /** A segment for each partition. It is allocated for the first record. */
  private words: Int32Array = new Int32Array(0);
  private segmentWords = 0;
  /** By partition: the words and the records in its segment. */
  private readonly used: Int32Array;
  private readonly counts: Int32Array;
  /** The block to which the record in hand is being added, if that is too long for a segment. */
  private lone: Int32Array | undefined;
  private readonly key: Id = new Id();

  /** `measureRoom` tells how many words all segments may take together. */
  constructor(
    readonly kind: Kind,
    private readonly next: Pick<Stage, "take">,
    private readonly partitions: number = 1,
    private readonly measureRoom: () => number = (): number => FULL_BLOCK_WORDS,
  ) {
    this.used = new Int32Array(partitions);
    this.counts = new Int32Array(partitions);
  }

  /** Writes a record of up to five fields, for the partition of the first. */
  write(a: Id, b?: Id, c?: Id, d?: Id, e?: Id): void {
    const given = b === undefined ? 1 : c === undefined ? 2 : d === undefined ? 3 : e === undefined ? 4 : 5;
    const length = a.length + (b?.length ?? 0) + (c?.length ?? 0) + (d?.length ?? 0) + (e?.length ?? 0);
    const partition = this.partitionOf(a);
    let at = this.open(partition, length, given);
    const words = this.lone ?? this.words;
    at = a.copyTo(words, at);
    if (b !== undefined) at = b.copyTo(words, at);
    if (c !== undefined) at = c.copyTo(words, at);
    if (d !== undefined) at = d.copyTo(words, at);
    if (e !== undefined) e.copyTo(words, at);
    if (this.lone !== undefined) this.sendLone(partition, this.lone);
  }

  /** The same for a record of any number of fields, which are the first of `fields`. */
  writeAll(fields: Id[]): void {
    const count = countFields(this.kind);
    const partition = this.partitionOf(fields[0]);
    let length = 0;
    for (let i = 0; i < count; i++) length += fields[i].length;
    let at = this.open(partition, length, count);
    for (let i = 0; i < count; i++) at = fields[i].copyTo(this.lone ?? this.words, at);
    if (this.lone !== undefined) this.sendLone(partition, this.lone);
  }

  /** Writes each record of a block as it is. The block's kind may be another with the same fields. */
  writeBlock(block: Block): void {
    const { kind } = block;
    const from = block.words();
    for (let start = 0; start < from.length; ) {
      const end = skipRecord(kind, from, start);
      const partition = this.partitionOf(this.key.set(from, start));
      let at = this.open(partition, end - start, countFields(kind));
      const words = this.lone ?? this.words;
      while (start < end) words[at++] = from[start++];
      if (this.lone !== undefined) this.sendLone(partition, this.lone);
    }
  }

  flush(): void {
    for (let partition = 0; partition < this.partitions; partition++) this.sendSegment(partition);
  }

  private partitionOf(key: Id): number {
    return this.partitions === 1 ? 0 : key.hash() % this.partitions;
  }

  /** Makes room for a record, and returns where it goes. */
  private open(partition: number, length: number, fields: number): number {
    if (fields !== countFields(this.kind)) throw new Error("a record has other fields than its kind.");
    if (this.used[partition] + length > this.segmentWords && !this.makeRoom(partition, length)) return 0;
    const used = this.used[partition];
    this.used[partition] = used + length;
    this.counts[partition]++;
    return partition * this.segmentWords + used;
  }

  /** False if the record needs a block of its own. */
  private makeRoom(partition: number, length: number): boolean {
    if (this.segmentWords === 0) {
      this.segmentWords = Math.min(FULL_BLOCK_WORDS, Math.ceil(this.measureRoom() / this.partitions));
      this.words = new Int32Array(this.partitions * this.segmentWords);
    }
    this.sendSegment(partition);
    if (length > this.segmentWords) this.lone = new Int32Array(length);
    return this.lone === undefined;
  }

  private sendSegment(partition: number): void {
    const count = this.counts[partition];
    if (count === 0) return;
    const start = partition * this.segmentWords;
    const words = this.words.subarray(start, start + this.used[partition]);
    this.used[partition] = this.counts[partition] = 0;
    this.next.take({ kind: this.kind, partition, count, words: () => words });
  }

  private sendLone(partition: number, words: Int32Array): void {
    this.lone = undefined;
    this.next.take({ kind: this.kind, partition, count: 1, words: () => words });
  }
}
