// CSV for spreadsheets. They take no type from a file, so each ID is a formula that is only a constant text: `="007"`.
import { quoteCell } from "./csv";
import type { Encoded, EncodedSink, LineEncoder } from "./form";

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

export class ExcelEncoder implements LineEncoder {
  constructor(
    private readonly encoded: Encoded,
    private readonly sink: EncodedSink,
  ) {}

  encode(lines: Buffer): void {
    const toCell = (id: string): string =>
      id.length <= 120 && !/[";]/.test(id) ? `"=""${id}"""` : quoteCell(toFormula(id));
    const rows = lines.toString("latin1", 0, lines.length - 1).split("\n");
    const text = rows.map((row) => `${row.split("\t").map(toCell).join(",")}\r\n`).join("");
    this.encoded.rows += rows.length;
    this.sink([Buffer.from(text, "latin1")]);
  }
}
