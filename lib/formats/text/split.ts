// Text as Hadoop hands it to a mapper: whole lines, in chunks that may end anywhere.
import { LF } from "../../base/bytes";
import { BLOCK_BYTES, type BlockParser, MAX_LINE_BYTES, type SplitListener, type SplitReader } from "../common/format";
import { findLastLineEnd } from "./boundary";
import { isBreak } from "./layout";

export class TextSplitReader<Layout> implements SplitReader {
  private buffer: Buffer = Buffer.alloc(0);
  private length = 0;
  /** How much of that is whole lines. They wait until there are enough to repay the start of a block. */
  private whole = 0;
  private isInLongLine = false;
  private startsFile = false;

  constructor(
    private readonly layout: Layout,
    private readonly parser: BlockParser<Layout>,
    private readonly listener: SplitListener,
  ) {}

  startFile(): void {
    this.parseWhole();
    this.startsFile = true;
  }

  write(chunk: Buffer): void {
    let fresh = chunk;
    if (this.length + chunk.length > MAX_LINE_BYTES) this.parseWhole();
    if (this.isInLongLine || this.length + chunk.length > MAX_LINE_BYTES) {
      const lineEnd = chunk.findIndex(isBreak);
      if (!this.isInLongLine && this.length + (lineEnd < 0 ? chunk.length : lineEnd) > MAX_LINE_BYTES) {
        this.listener.refuse("longLine", "");
        this.length = 0;
        this.isInLongLine = true;
      }
      if (this.isInLongLine) {
        if (lineEnd < 0) return;
        fresh = chunk.subarray(lineEnd);
        this.isInLongLine = false;
      }
    }
    const searched = Math.max(0, this.length - 1);
    this.append(fresh);
    const found = findLastLineEnd(this.buffer.subarray(searched, this.length));
    if (found > 0) this.whole = searched + found;
    if (this.whole >= BLOCK_BYTES / 2) this.parseWhole();
  }

  end(): void {
    if (this.length > this.whole) this.append(Buffer.of(LF));
    this.whole = this.length;
    this.parseWhole();
  }

  private append(chunk: Buffer): void {
    const needed = this.length + chunk.length;
    if (needed > this.buffer.length) {
      const larger = Buffer.allocUnsafeSlow(Math.max(needed, Math.min(4 * needed, MAX_LINE_BYTES)));
      this.buffer.copy(larger, 0, 0, this.length);
      this.buffer = larger;
    }
    this.length += chunk.copy(this.buffer, this.length);
  }

  private parseWhole(): void {
    const { buffer, layout, startsFile, whole: length } = this;
    if (length === 0) return;
    const report = this.parser.parse(buffer, { sequence: 0, length, layout, layoutNumber: 0, startsFile });
    this.startsFile = false;
    this.listener.addReport(report);
    if (report.unclosed) this.listener.refuse("unclosed", report.unclosed.text);
    buffer.copyWithin(0, length, this.length);
    this.length -= length;
    this.whole = 0;
  }
}
