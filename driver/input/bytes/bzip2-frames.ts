// Checks that a bzip2 file is whole, without decompressing it. Hadoop looks for the mark before each block and checks
// that block, but passes over all else: a missing end, a block whose mark is damaged, and bytes that are no bzip2.
//
// A stream is `BZh` and a digit, then blocks, then an end. A block and an end each start with a mark of 48 bits and a
// checksum of 32, at any bit. The end's checksum is made from those of all blocks, and fills up to a whole byte.

const BLOCK_MARK = 0x314159265359;
const END_MARK = 0x177245385090;
const MARK_BITS = 48;
const FRAME_BITS = 80;
const HEADER_BYTES = 4;
/** A mark and a checksum touch at most this many bytes. */
const FRAME_BYTES = 11;

/** By the second and third byte that a mark touches: a bit for each place in the first at which it may start. */
const STARTS: Uint8Array = new Uint8Array(2 ** 16);
for (const mark of [BLOCK_MARK, END_MARK]) {
  for (let shift = 0; shift < 8; shift++) STARTS[Math.floor(mark / 2 ** (24 + shift)) % 2 ** 16] |= 1 << shift;
}

export type Bzip2Fault = "no header" | "cut short" | "a block is missing or damaged" | "other bytes follow its end";

/** The 16 bits from any bit on. */
function readShort(bytes: Buffer, bit: number): number {
  const at = bit >>> 3;
  return (((bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2]) >>> (8 - (bit & 7))) & 0xffff;
}

function readWord(bytes: Buffer, bit: number): number {
  return (readShort(bytes, bit) << 16) | readShort(bytes, bit + 16);
}

function readMark(bytes: Buffer, bit: number): number {
  return readShort(bytes, bit) * 2 ** 32 + (readWord(bytes, bit + 16) >>> 0);
}

function isMarkAt(bytes: Buffer, bit: number): boolean {
  const mark = readMark(bytes, bit);
  return mark === BLOCK_MARK || mark === END_MARK;
}

/** The bit at which the first mark starts, in the bytes from `from` up to `to`; or -1. */
function findMark(bytes: Buffer, from: number, to: number): number {
  for (let at = from; at < to; at++) {
    const shifts = STARTS[(bytes[at + 1] << 8) | bytes[at + 2]];
    if (shifts === 0) continue;
    for (let shift = 0; shift < 8; shift++) {
      if (shifts & (1 << shift) && isMarkAt(bytes, 8 * at + shift)) return 8 * at + shift;
    }
  }
  return -1;
}

class FrameWalk {
  private streams = 0;
  /** Of the blocks so far. Undefined between two streams. */
  private checksum: number | undefined;
  private rest: Buffer = Buffer.alloc(0);

  /** Unless `isLast`, it keeps back the bytes at which a header or a frame might not be whole yet. */
  take(chunk: Buffer, isLast: boolean): Bzip2Fault | undefined {
    const bytes = Buffer.concat([this.rest, chunk]);
    const limit = isLast ? bytes.length : bytes.length - HEADER_BYTES - FRAME_BYTES;
    let at = 0;
    while (at < limit) {
      if (this.checksum === undefined) {
        if (!/^BZh[1-9]/.test(bytes.toString("latin1", at, at + HEADER_BYTES)))
          return this.streams === 0 ? "no header" : "other bytes follow its end";
        at += HEADER_BYTES;
        if (at + FRAME_BITS / 8 > bytes.length) return "cut short";
        if (!isMarkAt(bytes, 8 * at)) return "a block is missing or damaged";
        this.checksum = 0;
        this.streams++;
      }
      const bit = findMark(bytes, at, limit);
      if (bit < 0) {
        at = Math.max(at, limit);
        break;
      }
      if (bit + FRAME_BITS > 8 * bytes.length) return "cut short";
      const stored = readWord(bytes, bit + MARK_BITS);
      if (readMark(bytes, bit) === BLOCK_MARK) this.checksum = ((this.checksum << 1) | (this.checksum >>> 31)) ^ stored;
      else if (stored === this.checksum) this.checksum = undefined;
      else return "a block is missing or damaged";
      at = Math.ceil((bit + FRAME_BITS) / 8);
    }
    this.rest = bytes.subarray(at);
    return isLast && this.checksum !== undefined ? "cut short" : undefined;
  }
}

/** Undefined if the chunks are whole streams and nothing else. */
export async function findBzip2Fault(chunks: AsyncIterable<Buffer>): Promise<Bzip2Fault | undefined> {
  const walk = new FrameWalk();
  for await (const chunk of chunks) {
    const fault = walk.take(chunk, false);
    if (fault) return fault;
  }
  return walk.take(Buffer.alloc(0), true);
}
