// Cuts a stream of bytes into blocks of whole lines. Every reader of our own rows starts with this.
import { KiB, LF, PADDING, viewOf } from "../base/bytes";

export const BLOCK_CAPACITY: number = 256 * KiB;

/** Whole lines, which lie in `bytes` from `start` to `stop`. At least `PADDING` more bytes follow them. */
export interface LineBlock {
  bytes: Buffer;
  view: DataView;
  start: number;
  stop: number;
}

export class BlockCutter {
  /** The same block is filled again and again, so whoever takes it must use or copy its lines at once. */
  readonly block: LineBlock;
  /** The length of the unfinished line at the start of the block. */
  private held = 0;

  /** A line that is too long for a block, or that the stream ends within, gets a line feed and goes to `takeUnended`. */
  constructor(
    private readonly take: (block: LineBlock) => void,
    private readonly takeUnended: (block: LineBlock) => void = take,
  ) {
    const bytes = Buffer.alloc(BLOCK_CAPACITY + 1 + PADDING);
    this.block = { bytes, view: viewOf(bytes), start: 0, stop: 0 };
  }

  write(chunk: Uint8Array): void {
    const { block } = this;
    for (let taken = 0; taken < chunk.length; ) {
      const piece = chunk.subarray(taken, taken + BLOCK_CAPACITY - this.held);
      block.bytes.set(piece, this.held);
      taken += piece.length;
      this.held += piece.length;
      block.stop = block.bytes.lastIndexOf(LF, this.held - 1) + 1;
      if (block.stop > 0) {
        this.take(block);
        block.bytes.copyWithin(0, block.stop, this.held);
        this.held -= block.stop;
      } else if (this.held === BLOCK_CAPACITY) this.finish();
    }
  }

  /** Call it at the end of each stream. */
  finish(): void {
    const { block, held } = this;
    if (held === 0) return;
    block.bytes[held] = LF;
    block.stop = held + 1;
    this.held = 0;
    this.takeUnended(block);
  }
}

/** Returns the cells of each of a block's lines, as latin1. */
export function splitCells({ bytes, start, stop }: Omit<LineBlock, "view">): string[][] {
  return bytes
    .toString("latin1", start, stop - 1)
    .split("\n")
    .map((line) => line.split("\t"));
}
