// Deals mappers' lines into one file for each reducer, as Hadoop's KeyFieldBasedPartitioner would.
import { appendFileSync } from "node:fs";
import { copyShort, findControl, KiB, LF, MiB, PADDING, TAB, viewOf } from "../../../lib/base/bytes";
import { BLOCK_MARK } from "../../../lib/blocks/line";

const ALL_BUFFERS: number = 8 * MiB;
const LEAST_BUFFER: number = 8 * KiB;
const MOST_BUFFER: number = 256 * KiB;

/** The reducer of a key. Hadoop hashes its signed bytes, after decoding it as UTF-8 and encoding it again. */
export function partitionOf(key: Buffer, reducers: number): number {
  let hash = 0;
  for (const byte of Buffer.from(key.toString())) hash = (Math.imul(hash, 31) + ((byte << 24) >> 24)) | 0;
  return (hash & 0x7fffffff) % reducers;
}

export class Partitioner {
  /** How many lines each reducer has got. */
  readonly records: Float64Array;
  private readonly capacity: number;
  /** A stretch of `capacity` bytes and its padding for each reducer, and how much of each is filled. */
  private readonly buffer: Buffer;
  private readonly view: DataView;
  private readonly filled: Int32Array;

  constructor(
    private readonly files: string[],
    private readonly fields: number,
  ) {
    this.records = new Float64Array(files.length);
    this.capacity = Math.min(MOST_BUFFER, Math.max(LEAST_BUFFER, Math.floor(ALL_BUFFERS / files.length)));
    this.buffer = Buffer.allocUnsafeSlow(files.length * (this.capacity + PADDING));
    this.view = viewOf(this.buffer);
    this.filled = new Int32Array(files.length);
  }

  /** Takes all of one mapper's output. Several may be at it at once. */
  async take(output: AsyncIterable<Buffer>): Promise<void> {
    let lines = Buffer.allocUnsafeSlow(MOST_BUFFER);
    let held = 0;
    for await (const chunk of output) {
      const size = held + chunk.length;
      if (size + PADDING > lines.length) lines = Buffer.concat([lines], 2 * (size + PADDING));
      chunk.copy(lines, held);
      const whole = lines.lastIndexOf(LF, size - 1) + 1;
      this.deal(lines, whole);
      lines.copyWithin(0, whole, size);
      held = size - whole;
    }
  }

  flush(): void {
    for (let reducer = 0; reducer < this.files.length; reducer++) this.flushOne(reducer);
  }

  private deal(lines: Buffer, stop: number): void {
    const { fields, filled, capacity, records } = this;
    const reducers = this.files.length;
    const view = viewOf(lines);
    for (let start = 0, at = 0; start < stop; start = at) {
      let hash = 0;
      let bits = 0;
      for (
        let left = fields, byte = lines[at];
        byte > LF || (byte !== LF && (byte !== TAB || --left > 0));
        byte = lines[++at]
      ) {
        hash = (Math.imul(hash, 31) + byte) | 0;
        bits |= byte;
      }
      const reducer = bits < 0x80 ? (hash & 0x7fffffff) % reducers : partitionOf(lines.subarray(start, at), reducers);
      // A block is long enough to repay a call of Node's own search and copy.
      const isBlock = lines[start] === BLOCK_MARK;
      at = isBlock ? lines.indexOf(LF, at) + 1 : findLineEnd(view, at);
      records[reducer]++;
      if (filled[reducer] + at - start > capacity) this.flushOne(reducer);
      if (at - start > capacity) {
        appendFileSync(this.files[reducer], lines.subarray(start, at));
      } else {
        const to = reducer * (capacity + PADDING) + filled[reducer];
        if (isBlock) lines.copy(this.buffer, to, start, at);
        else copyShort(view, start, at, this.view, to);
        filled[reducer] += at - start;
      }
    }
  }

  private flushOne(reducer: number): void {
    const start = reducer * (this.capacity + PADDING);
    const size = this.filled[reducer];
    if (size > 0) appendFileSync(this.files[reducer], this.buffer.subarray(start, start + size));
    this.filled[reducer] = 0;
  }
}

/** Just past the next line feed. */
function findLineEnd(view: DataView, from: number): number {
  let at = findControl(view, from);
  while (view.getUint8(at) !== LF) at = findControl(view, at + 1);
  return at + 1;
}
