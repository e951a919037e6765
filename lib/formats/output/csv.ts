// CSV as RFC 4180 has it, with every ID as it is.
import { COMMA, QUOTE } from "../../base/bytes";
import { getKernel } from "../../kernels/kernel";
import { CellEncoder, NEVER_PLAIN, type PlainCells } from "./cells";
import { type Encoded, type EncodedSink, LINES_BYTES } from "./form";
import { noteFormula } from "./formulas";

const NODE: number = Buffer.from("node").readInt32LE();
/** An ID that starts with one of these may make its row pass for a comment or the header. */
const SHORTEST: Uint8Array = new Uint8Array(256);
for (const byte of Buffer.from("#%")) SHORTEST[byte] = NEVER_PLAIN;
SHORTEST[NODE & 0xff] = "node".length + 1;
const PLAIN: PlainCells = { open: "", close: "", oddCharacter: ",", longest: LINES_BYTES, shortest: SHORTEST };

export function quoteCell(cell: string): string {
  return /[",]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
}

/** Such an ID is quoted: `node`, and a marker before a blank or another marker. */
function mayPassForNoRow(view: DataView, start: number, end: number): boolean {
  if (view.getUint8(start) === (NODE & 0xff)) return end === start + 4 && view.getInt32(start, true) === NODE;
  return " #%".includes(String.fromCharCode(view.getUint8(start + 1)));
}

function copyQuoted(lines: Buffer, start: number, end: number, out: Buffer, from: number): number {
  let to = from;
  out[to++] = QUOTE;
  for (let at = start; at < end; at++) {
    if (lines[at] === QUOTE) out[to++] = QUOTE;
    out[to++] = lines[at];
  }
  out[to++] = QUOTE;
  return to;
}

export class CsvEncoder extends CellEncoder {
  constructor(encoded: Encoded, sink: EncodedSink) {
    super(PLAIN, encoded, sink);
  }

  override encode(lines: Buffer, view: DataView): void {
    noteFormula(this.encoded.findings, lines, view, this.writeLines(lines, view));
  }

  protected override writeCell(lines: Buffer, view: DataView, start: number, end: number, to: number): number {
    const out = getKernel().bytes;
    if (SHORTEST[lines[start]] > 0 && mayPassForNoRow(view, start, end)) return copyQuoted(lines, start, end, out, to);
    for (let at = start; at < end; at++) {
      const byte = lines[at];
      if (byte === QUOTE || byte === COMMA) return copyQuoted(lines, start, end, out, to);
      out[to + at - start] = byte;
    }
    return to + end - start;
  }
}
