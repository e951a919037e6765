// Blocks of whole lines, as the passes over a table take them.
import { KiB, LF, PADDING, viewOf } from "../base/bytes";

const CAPACITY: number = 256 * KiB;

/** The lines lie from `start` to `stop`, and `PADDING` follows. */
export interface LineBlock {
  bytes: Buffer;
  view: DataView;
  start: number;
  stop: number;
}

function createBlock(capacity: number): LineBlock {
  const bytes = Buffer.alloc(capacity + PADDING);
  return { bytes, view: viewOf(bytes), start: 0, stop: 0 };
}

/** Cuts a stream into blocks. A line that is too long for one, or lacks its end, is given a line feed. */
export class BlockCutter {
  private readonly block: LineBlock = createBlock(CAPACITY + 1);
  private held = 0;

  constructor(private readonly take: (block: LineBlock) => void) {}

  write(chunk: Uint8Array): void {
    const { block } = this;
    for (let taken = 0; taken < chunk.length; ) {
      const piece = chunk.subarray(taken, taken + CAPACITY - this.held);
      block.bytes.set(piece, this.held);
      taken += piece.length;
      this.held += piece.length;
      block.stop = block.bytes.lastIndexOf(LF, this.held - 1) + 1;
      if (block.stop > 0) {
        this.take(block);
        block.bytes.copyWithin(0, block.stop, this.held);
        this.held -= block.stop;
      } else if (this.held === CAPACITY) this.finish();
    }
  }

  finish(): void {
    const { block, held } = this;
    if (held === 0) return;
    block.bytes[held] = LF;
    block.stop = held + 1;
    this.held = 0;
    this.take(block);
  }
}

/** A block's lines in latin1, each as its cells. */
export function splitCells({ bytes, start, stop }: Omit<LineBlock, "view">): string[][] {
  return bytes
    .toString("latin1", start, stop - 1)
    .split("\n")
    .map((line) => line.split("\t"));
}
