// Turns rows into the body of a CSV or Parquet file. Every solver has its rows as text, which is scanned here while it is
// still in the processor's cache.
import { isUtf8 } from "node:buffer";
import { LF, PADDING, viewOf } from "../../base/bytes";
import { CsvEncoder } from "./csv";
import { ExcelEncoder } from "./excel";
import { type Encoded, type EncodedSink, type Form, LINES_BYTES, type LineEncoder } from "./form";
import { FormulaSearch } from "./formulas";
import { ParquetEncoder } from "./parquet/encoder";

function createLineEncoder(form: Form, encoded: Encoded, sink: EncodedSink): LineEncoder {
  if (form.isSearch) return new FormulaSearch(encoded);
  if (form.writeAs === "parquet") return new ParquetEncoder(form, encoded, sink);
  return new (form.writeAs === "csv" ? CsvEncoder : ExcelEncoder)(encoded, sink);
}

export class RowEncoder {
  readonly encoded: Encoded = { rows: 0, groups: [], findings: {} };
  readonly writePairs: LineEncoder["encodePairs"];
  private readonly lines: LineEncoder;
  private readonly needsUtf8: boolean;
  private readonly buffer: Buffer = Buffer.alloc(LINES_BYTES + PADDING);
  private readonly view: DataView = viewOf(this.buffer);
  private held = 0;

  constructor(form: Form, sink: EncodedSink) {
    this.lines = createLineEncoder(form, this.encoded, sink);
    this.writePairs = this.lines.encodePairs;
    this.needsUtf8 = form.writeAs === "excel" || (form.writeAs === "parquet" && form.idType === "text");
  }

  /** Takes lines of TAB-separated IDs, in pieces that may end within a line. */
  write(piece: Buffer): void {
    for (let taken = 0; taken < piece.length; ) {
      const copied = piece.copy(this.buffer, this.held, taken, Math.min(piece.length, taken + LINES_BYTES - this.held));
      this.held += copied;
      taken += copied;
      if (this.held >= LINES_BYTES / 2) this.encodeHeld();
    }
  }

  end(): Encoded {
    if (this.held > 0) this.encodeHeld();
    if (this.held > 0) throw new Error("the last row of the labels is cut off.");
    this.lines.end?.();
    return this.encoded;
  }

  private encodeHeld(): void {
    const { buffer, held } = this;
    const { findings } = this.encoded;
    const lines = buffer.subarray(0, buffer.lastIndexOf(LF, held - 1) + 1);
    if (lines.length === 0) throw new Error("a row of the labels has no end.");
    if (this.needsUtf8 && findings.notUtf8 === undefined && !isUtf8(lines)) {
      const ids = lines.toString("latin1").split(/[\t\n]/);
      findings.notUtf8 = ids.find((id) => !isUtf8(Buffer.from(id, "latin1")));
    }
    this.lines.encode(lines, this.view);
    buffer.copyWithin(0, lines.length, held);
    this.held -= lines.length;
  }
}
