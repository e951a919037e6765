// Finds the IDs that a spreadsheet would run, if it opened them as plain CSV.
import { findControl, LF, MINUS, SPACE, TAB } from "../../base/bytes";
import type { Encoded, Findings, LineEncoder } from "./form";

const PLUS = 0x2b;
const SEMICOLON = 0x3b;

function markBytes(characters: string): Uint8Array {
  const marks = new Uint8Array(256);
  for (const byte of Buffer.from(characters)) marks[byte] = 1;
  return marks;
}

const FORMULA_STARTS = "=+-@";
export const IS_START: Uint8Array = markBytes(FORMULA_STARTS);
/** After its sign, a number or a phone number has only these, and then perhaps an exponent or an extension. */
const IS_OF_NUMBER: Uint8Array = markBytes("0123456789 ().,/-");
const NUMBER_END = /^(?:e[+-]?|x ?|ext\.? ?)\d+$/i;
/** Where lists are cut at semicolons, a spreadsheet starts a cell there. A function has a `(`, and a command a `|`. */
const CALL_IN_LIST = /;[ "]*[=+@-].*[(|]/s;
const MAY_LEAD_TO_CALL: Uint8Array = markBytes(`${FORMULA_STARTS} "`);

/** The ID at `start`, which begins with one of `FORMULA_STARTS`, unless it is a number, a phone number or a lone sign. */
function readFormula(lines: Buffer, view: DataView, start: number): string | undefined {
  const isSigned = lines[start] === MINUS || lines[start] === PLUS;
  let at = start + 1;
  if (isSigned) while (IS_OF_NUMBER[lines[at]]) at++;
  if (lines[at] < SPACE) return undefined;
  const end = findControl(view, at);
  if (isSigned && at > start + 1 && NUMBER_END.test(lines.toString("latin1", at, end))) return undefined;
  return lines.toString("latin1", start, end);
}

/** The first ID with a function or a command after a semicolon. */
function findCallInList(lines: Buffer, view: DataView): string | undefined {
  for (let at = lines.indexOf(SEMICOLON); at >= 0; at = lines.indexOf(SEMICOLON, at + 1)) {
    if (!MAY_LEAD_TO_CALL[lines[at + 1]]) continue;
    const end = findControl(view, at);
    if (CALL_IN_LIST.test(lines.toString("latin1", at, end))) {
      return lines.toString("latin1", Math.max(lines.lastIndexOf(TAB, at), lines.lastIndexOf(LF, at)) + 1, end);
    }
    at = end;
  }
  return undefined;
}

/** Notes the first formula, unless one is known. `hasStarts` is false if no ID starts with a byte of `IS_START`. */
export function noteFormula(findings: Findings, lines: Buffer, view: DataView, hasStarts: boolean): void {
  let found = findings.formula ?? findCallInList(lines, view);
  for (let at = 0; hasStarts && at < lines.length && found === undefined; at = findControl(view, at) + 1) {
    if (IS_START[lines[at]]) found = readFormula(lines, view, at);
  }
  if (found !== undefined) findings.formula = found;
}

/** Finds what the encoder of CSV would, and writes nothing. */
export class FormulaSearch implements LineEncoder {
  constructor(private readonly encoded: Encoded) {}

  encode(lines: Buffer, view: DataView): void {
    noteFormula(this.encoded.findings, lines, view, true);
  }
}
