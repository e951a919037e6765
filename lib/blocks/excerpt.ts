import { MAX_BLOCK_WORDS, type Stage } from "./block";
import type { Kind } from "./kinds";

/** Passes on some of a block's records as they are. Those that lie side by side are copied in one piece. */
export class Excerpt {
  private readonly copy: Int32Array = new Int32Array(MAX_BLOCK_WORDS);
  private copied = 0;
  private count = 0;
  /** The words of the last records, which are yet to be copied. */
  private start = 0;
  private end = 0;

  constructor(
    private readonly kind: Kind,
    private readonly next: Pick<Stage, "take">,
  ) {}

  /** Adds the record from `start` to `end` of a block's words. */
  add(words: Int32Array, start: number, end: number): void {
    if (start !== this.end) {
      this.copyLast(words);
      this.start = start;
    }
    this.end = end;
    this.count++;
  }

  /** After the block's last record. */
  send(words: Int32Array): void {
    const { kind, count } = this;
    if (this.copied > 0) this.copyLast(words);
    const kept = this.copied > 0 ? this.copy.subarray(0, this.copied) : words.subarray(this.start, this.end);
    this.copied = this.count = this.start = this.end = 0;
    if (count > 0) this.next.take({ kind, partition: 0, count, words: () => kept });
  }

  private copyLast(words: Int32Array): void {
    this.copy.set(words.subarray(this.start, this.end), this.copied);
    this.copied += this.end - this.start;
  }
}
