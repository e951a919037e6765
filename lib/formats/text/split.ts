// Text as Hadoop hands it to a mapper: whole lines, in chunks that may end anywhere.
import { LF, PADDING } from "../../base/bytes";
import { type BlockParser, MAX_LINE_BYTES, type SplitListener, type SplitReader } from "../common/format";
import { findLastLineEnd } from "./boundary";
import { isBreak } from "./cells";

type LineParser<Layout> = BlockParser<Layout> & { startFile?(): void };

export class TextSplitReader<Layout> implements SplitReader {
  private buffer: Buffer = Buffer.alloc(PADDING);
  private length = 0;
  private isInLongLine = false;

  constructor(
    private readonly layout: Layout,
    private readonly parser: LineParser<Layout>,
    private readonly listener: SplitListener,
  ) {}

  startFile(): void {
    this.parser.startFile?.();
  }

  write(chunk: Buffer): void {
    let fresh = chunk;
    if (this.isInLongLine || this.length + chunk.length > MAX_LINE_BYTES) {
      const lineEnd = chunk.findIndex(isBreak);
      if (!this.isInLongLine && this.length + (lineEnd < 0 ? chunk.length : lineEnd) > MAX_LINE_BYTES) {
        this.listener.refuse("longLine", this.buffer.toString("utf8", 0, 200));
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
    if (found > 0) this.parseUpTo(searched + found);
  }

  end(): void {
    if (this.length > 0) {
      this.append(Buffer.of(LF));
      this.parseUpTo(this.length);
    }
  }

  private append(chunk: Buffer): void {
    const needed = this.length + chunk.length + PADDING;
    if (needed > this.buffer.length) {
      const larger = Buffer.allocUnsafeSlow(Math.max(needed, Math.min(4 * needed, MAX_LINE_BYTES + PADDING)));
      this.buffer.copy(larger, 0, 0, this.length);
      this.buffer = larger;
    }
    this.length += chunk.copy(this.buffer, this.length);
  }

  private parseUpTo(length: number): void {
    const { buffer, layout } = this;
    const following = buffer[length];
    const report = this.parser.parse(buffer, { sequence: 0, length, layout, layoutNumber: 0 });
    this.listener.addReport(report);
    if (report.unclosed) this.listener.refuse("unclosed", report.unclosed.text);
    buffer[length] = following;
    buffer.copyWithin(0, length, this.length);
    this.length -= length;
  }
}
