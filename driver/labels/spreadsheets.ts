// What is refused because a spreadsheet would run it, or leave it out.
import { CcfError, Exit } from "../../lib/base/errors";
import { formatCount, quote } from "../../lib/base/text";
import { RowEncoder } from "../../lib/formats/output/encoder";
import { SHEET_ROWS } from "../../lib/formats/output/excel";
import type { Form } from "../../lib/formats/output/form";
import type { RowSource } from "./write";

/** A search writes nothing, so it needs no file. */
const NO_FILE = -1;

export function checkSheetRows(rows: number): void {
  if (rows < SHEET_ROWS) return;
  const cause = `there are ${formatCount(rows)} rows, and a spreadsheet would leave out all but ${formatCount(SHEET_ROWS - 1)}`;
  const remedy = "Give --omit-roots for fewer rows, --write-as parquet or csv for a program, or --accept loss.";
  throw new CcfError(Exit.checkFailed, `${cause}. Nothing was written. ${remedy}`);
}

/** Reads the rows, on all threads if their source has those, and fails if an ID is a formula. */
export async function searchFormulas(rows: RowSource, form: Form): Promise<void> {
  const search: Form = { ...form, isSearch: true };
  if (rows.appendEncoded) return refuseFormula((await rows.appendEncoded(search, NO_FILE, 0)).findings.formula);
  const encoder = new RowEncoder(search, (): number => 0);
  for await (const piece of rows.text()) {
    encoder.write(piece);
    refuseFormula(encoder.encoded.findings.formula);
  }
  refuseFormula(encoder.end().findings.formula);
}

/** `id` is as `Findings` has it. */
export function refuseFormula(id: string | undefined): void {
  if (id === undefined) return;
  const shown = id === "" ? "an ID" : `the ID ${quote(Buffer.from(id, "latin1"))}`;
  const remedy = "For a spreadsheet, give --write-as excel. If only programs read the file, give --accept formulas.";
  throw new CcfError(Exit.badInput, `a spreadsheet would run ${shown} as a formula. Nothing was written. ${remedy}`);
}
