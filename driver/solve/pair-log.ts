// Under `--max-degree` or `--thresholds`, no pair can be linked as it is read. Its two numbers wait in a scratch file,
// 8 bytes a pair, from which later passes read them in pieces of one level each.

import { type Appender, type Extent, readWords } from "../../lib/base/scratch-file";
import type { Forest } from "../../lib/graph/forest";
import type { Replay } from "../../lib/graph/hubs";
import { BATCH_PAIRS } from "../../lib/ids/pair-batch";
import { openAppender, type Scratch } from "./on-disk/scratch";
import type { ThreadPool } from "./threads/pool";
import type { SolverThread } from "./threads/solver-thread";

const PIECE_WORDS: number = 2 ** 16;
const BATCH: number = 2 * BATCH_PAIRS;

export interface Piece extends Extent {
  level: number;
  /** Whether an end is negative: see `TableLog`. */
  hasIntegers: boolean;
}

/** One thread's part of the log. */
export class PairLog {
  private readonly file: Appender;
  private readonly pieces: Piece[] = [];
  private readonly buffers: { words: Int32Array; used: number; signs: number }[] = [];

  constructor(scratch: Scratch, thread: number) {
    this.file = openAppender(scratch, thread);
  }

  /** `levels` has one for each pair, from `first` on. */
  add(ends: Int32Array, count: number, levels: Uint8Array | undefined, first = 0): void {
    const { buffers } = this;
    for (let i = 0; i < count; i += 2) {
      const level = levels ? levels[first + (i >> 1)] : 1;
      buffers[level] ??= { words: new Int32Array(PIECE_WORDS), used: 0, signs: 0 };
      const buffer = buffers[level];
      buffer.words[buffer.used++] = ends[i];
      buffer.words[buffer.used++] = ends[i + 1];
      buffer.signs |= ends[i] | ends[i + 1];
      if (buffer.used === PIECE_WORDS) this.flush(level);
    }
  }

  end(): Piece[] {
    for (const [level, buffer] of this.buffers.entries()) if (buffer?.used) this.flush(level);
    this.buffers.length = 0;
    return this.pieces;
  }

  private flush(level: number): void {
    const buffer = this.buffers[level];
    this.pieces.push({ ...this.file.append(buffer.words, buffer.used), level, hasIntegers: buffer.signs < 0 });
    buffer.used = buffer.signs = 0;
  }
}

let held: Int32Array | undefined;

/** A piece's ends, until this thread reads another. */
export function readPiece({ fd, start, length }: Piece): Int32Array {
  held ??= new Int32Array(PIECE_WORDS);
  readWords(fd, start, length, held);
  return held.subarray(0, length);
}

export function forEachBatch(ends: Int32Array, visit: (batch: Int32Array) => void): void {
  for (let at = 0; at < ends.length; at += BATCH) visit(ends.subarray(at, at + BATCH));
}

/** Links a piece's pairs, but for those with an end whose bit is set in `hubs`. */
export function linkPiece(piece: Piece, forest: Forest, hubs: Int32Array | undefined): void {
  const ends = readPiece(piece);
  let kept = hubs ? 0 : ends.length;
  for (let i = 0; hubs && i < ends.length; i += 2) {
    const a = ends[i];
    const b = ends[i + 1];
    ends[kept] = a;
    ends[kept + 1] = b;
    kept += 2 * (~((hubs[a >> 5] >> a) | (hubs[b >> 5] >> b)) & 1);
  }
  forEachBatch(ends.subarray(0, kept), (batch) => forest.linkPairs(batch, batch.length));
}

/** Passes over some pieces, each of which reports its progress. */
export function replayPieces(pieces: Piece[], pool: Pick<ThreadPool<SolverThread>, "context" | "giveTurn">): Replay {
  return async (visit): Promise<void> => {
    for (const [i, piece] of pieces.entries()) {
      forEachBatch(readPiece(piece), visit);
      await pool.giveTurn(() => pool.context.log.progress({ step: "counting degrees", fraction: i / pieces.length }));
    }
  };
}
