// CSV as RFC 4180 has it, with every ID as it is.
import { COMMA, CR, findControl, firstMarkedByte, LF, PADDING, QUOTE, SPACE, TAB, viewOf } from "../../base/bytes";
import { type Encoded, type EncodedSink, LINES_BYTES, type LineEncoder } from "./form";
import { FORMULA_STARTS, findCallInList, readFormula } from "./formulas";

/** What an ID's first byte says of it: it may run as a formula, or its row may pass for a comment or the header. */
const Start = { plain: 0, formula: 1, noRow: 2 } as const;
const STARTS: Uint8Array = new Uint8Array(256);
for (const byte of Buffer.from(FORMULA_STARTS)) STARTS[byte] = Start.formula;
for (const byte of Buffer.from("#%n")) STARTS[byte] = Start.noRow;
const NODE: number = Buffer.from("node").readInt32LE();

export function quoteCell(cell: string): string {
  return /[",]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
}

/** Marks the first byte of a word that is a comma or lower, as quotes, TABs and line breaks are. */
function markLow(word: number): number {
  return (word - 0x2d2d2d2d) & ~word & 0x80808080;
}

/** Such an ID is quoted: `node`, and a marker before a blank or another marker. */
function mayPassForNoRow(view: DataView, start: number, end: number): boolean {
  if (view.getUint8(start) === (NODE & 0xff)) return end === start + 4 && view.getInt32(start, true) === NODE;
  return " #%".includes(String.fromCharCode(view.getUint8(start + 1)));
}

export class CsvEncoder implements LineEncoder {
  /** At worst, a quote and a line break become six bytes. */
  private readonly out: Buffer = Buffer.allocUnsafeSlow(3 * LINES_BYTES + PADDING);
  private readonly outView: DataView = viewOf(this.out);

  constructor(
    private readonly encoded: Encoded,
    private readonly sink: EncodedSink,
  ) {}

  encode(lines: Buffer, view: DataView): void {
    const { out, outView, encoded } = this;
    let formula = encoded.findings.formula ?? findCallInList(lines, view);
    let to = 0;
    let rows = 0;
    for (let at = 0; at < lines.length; at++) {
      const start = at;
      const cell = to;
      const kind = STARTS[lines[at]];
      if (kind === Start.formula) formula ??= readFormula(lines, view, at);
      for (;;) {
        const word = view.getInt32(at, true);
        const marks = markLow(word);
        outView.setInt32(to, word, true);
        const taken = marks === 0 ? 4 : firstMarkedByte(marks);
        at += taken;
        to += taken;
        if (marks === 0) continue;
        const byte = lines[at];
        if (byte < SPACE) break;
        if (byte === QUOTE || byte === COMMA) {
          at = findControl(view, at);
          to = this.copyQuoted(lines, start, at, cell);
          break;
        }
        at++;
        to++;
      }
      if (kind === Start.noRow && out[cell] !== QUOTE && mayPassForNoRow(view, start, at)) {
        to = this.copyQuoted(lines, start, at, cell);
      }
      if (lines[at] === TAB) out[to++] = COMMA;
      else {
        out[to++] = CR;
        out[to++] = LF;
        rows++;
      }
    }
    encoded.rows += rows;
    if (formula !== undefined) encoded.findings.formula = formula;
    this.sink([out.subarray(0, to)]);
  }

  private copyQuoted(lines: Buffer, start: number, end: number, from: number): number {
    const { out } = this;
    let to = from;
    out[to++] = QUOTE;
    for (let at = start; at < end; at++) {
      if (lines[at] === QUOTE) out[to++] = QUOTE;
      out[to++] = lines[at];
    }
    out[to++] = QUOTE;
    return to;
  }
}
