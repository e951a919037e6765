// CSV for spreadsheets. They take no type from a file, so each ID is a formula that is only a constant text: `="007"`.
import { getKernel } from "../../kernels/kernel";
import { CellEncoder, type PlainCells } from "./cells";
import { quoteCell } from "./csv";
import type { Encoded, EncodedSink } from "./form";

/** The rows of a sheet, with its header. */
export const SHEET_ROWS: number = 2 ** 20;

/**
 * Excel takes no constant of more than 255 characters, so a longer ID is joined from several, each of whole characters.
 * One also ends with any semicolon that a formula could follow, for where Excel cuts its lines at those.
 */
const CONSTANT = /(?:[^;]|;(?![ "=+@-])){1,120}[\x80-\xbf]{0,3};?|;/g;

/** `id` is latin1, as is the formula. */
function toFormula(id: string): string {
  const constants = id.match(CONSTANT) ?? [];
  return `=${constants.map((text) => `"${text.replaceAll('"', '""')}"`).join("&")}`;
}

/** The ID of a cell of this form, or undefined if it is none. */
export function fromFormula(cell: string): string | undefined {
  if (!/^="(?:[^"]|""|"&")*"$/.test(cell)) return undefined;
  return cell.slice(2, -1).replace(/""|"&"/g, (found) => (found === '""' ? '"' : ""));
}

/** An ID that is one constant with no quote in it. */
const PLAIN: PlainCells = {
  open: '"=""',
  close: '"""',
  oddCharacter: ";",
  longest: 120,
  shortest: new Uint8Array(256),
};

export class ExcelEncoder extends CellEncoder {
  constructor(encoded: Encoded, sink: EncodedSink) {
    super(PLAIN, encoded, sink);
  }

  protected override writeCell(lines: Buffer, _view: DataView, start: number, end: number, to: number): number {
    return to + getKernel().bytes.write(quoteCell(toFormula(lines.toString("latin1", start, end))), to, "latin1");
  }
}
