// One thread's share of a pass over local files, which it takes in numbered blocks.
import { closeSync, openSync, readSync } from "node:fs";
import { KiB, LF } from "../../../lib/base/bytes";
import { writeAll } from "../../../lib/base/sync-io";
import type { Encoded } from "../../../lib/formats/output/form";
import type { Pass, Reading, Sinks, Tallies } from "../../../lib/generation/pass";
import { openPass, type PassSpec } from "../../../lib/generation/pass-spec";
import { SearchPass } from "../../../lib/generation/search-pass";
import type { Table } from "../../../lib/generation/tables";
import type { LineBlock } from "../../../lib/rows/line-blocks";
import { MAX_ROW_BYTES, withKernelBlock } from "../../../lib/rows/stored-rows";
import type { Host, RowTarget } from "../../threads/host";
import { type Stops, takeWithStops } from "./stops";

/** Small enough to stay in the cache from being read to being written. */
const BLOCK_BYTES: number = 384 * KiB;
/** What is read after a block, at first, for the end of its last line. */
const USUAL_TAIL_BYTES: number = KiB;
const CAPACITY: number = BLOCK_BYTES + MAX_ROW_BYTES + 2;

export interface PartFile {
  path: string;
  bytes: number;
}

/** It survives `postMessage`. */
export interface SharedPass {
  spec: PassSpec;
  files: PartFile[];
  stops?: Stops;
  /** Where all rows are copied to, besides. */
  copyTo?: RowTarget;
  /** For each thread, the open file of each table. With none, the rows go back to the caller. */
  fds?: Partial<Record<Table, number>>[];
}

export interface ShareResult {
  reading: Reading;
  tallies: Tallies;
  pieces: Uint8Array[];
  /** What was copied in a form. */
  encoded: Encoded[];
}

export function countBlocks(files: PartFile[]): number {
  return files.reduce((sum, { bytes }) => sum + Math.ceil(bytes / BLOCK_BYTES), 0);
}

export class PassThread {
  static readonly kind: string = "pass";
  private readonly pass: Pass;
  private readonly pieces: Uint8Array[] = [];
  // The file in hand, and the number of its first block.
  private file = 0;
  private firstBlock = 0;
  private fd: number | undefined;

  constructor(
    private readonly host: Host,
    private readonly shared: SharedPass,
  ) {
    const fds = shared.fds?.[host.index];
    const sinks: Sinks = fds ? {} : { labels: (piece) => void this.pieces.push(new Uint8Array(piece)) };
    for (const [table, fd] of Object.entries(fds ?? {})) sinks[table as Table] = (piece) => writeAll(fd, piece);
    this.pass = openPass(shared.spec, sinks);
  }

  /** The numbers that one thread gets only rise. */
  take(number: number): void {
    const { files } = this.shared;
    while (number >= this.firstBlock + countBlocks([files[this.file]])) {
      this.firstBlock += countBlocks([files[this.file++]]);
      this.close();
    }
    withKernelBlock(CAPACITY, (block): void => {
      this.read(block, files[this.file], (number - this.firstBlock) * BLOCK_BYTES);
      this.scan(block, number);
    });
  }

  end(): ShareResult {
    this.close();
    const { pass, host, pieces } = this;
    const encoded = (this.shared.copyTo && host.flushRows().encoded) ?? [];
    return { tallies: pass.end(host.index === 0), reading: pass.reading, pieces, encoded: [encoded].flat() };
  }

  close(): void {
    if (this.fd !== undefined) closeSync(this.fd);
    this.fd = undefined;
  }

  private scan(block: LineBlock, number: number): void {
    const { pass } = this;
    const { stops, copyTo } = this.shared;
    const { rows } = pass.reading;
    if (stops && pass instanceof SearchPass) takeWithStops(pass, block, number, stops);
    else pass.take(block);
    if (copyTo && pass.reading.badRows === 0)
      this.host.rowsTo(copyTo).copyRows(block, block.start, block.stop, pass.reading.rows - rows);
  }

  /** A block has the lines that start within its bytes. A line that does not end in time is given a line feed. */
  private read(block: LineBlock, { path }: PartFile, offset: number): void {
    const { bytes } = block;
    const before = Math.min(offset, 1);
    this.fd ??= openSync(path, "r");
    let size = 0;
    for (const tail of [USUAL_TAIL_BYTES, MAX_ROW_BYTES]) {
      const wanted = before + BLOCK_BYTES + tail;
      for (let got = -1; got !== 0 && size < wanted; size += got)
        got = readSync(this.fd, bytes, size, wanted - size, offset - before + size);
      if (bytes.subarray(before + BLOCK_BYTES - 1, size).includes(LF)) break;
    }
    bytes[size] = LF;
    const last = Math.min(before + BLOCK_BYTES, size) - 1;
    block.start = before === 0 ? 0 : bytes.indexOf(LF) + 1;
    block.stop = block.start > last ? block.start : bytes.indexOf(LF, last) + 1;
  }
}
