// Rows as CSV or Parquet: by the quickest way that their source has, and otherwise from their text, on this thread.
import { writeAll } from "../../lib/base/sync-io";
import { formatCount, quote } from "../../lib/base/text";
import { SHEET_ROWS } from "../../lib/formats/output/excel";
import { type Encoded, extensionOf, type Form } from "../../lib/formats/output/form";
import { makeHead, makeTail } from "../../lib/formats/output/frame";
import { encodeStream } from "../../lib/formats/output/stream";
import { childOf } from "../base/locations";
import type { Log } from "../base/log";
import { partName, type Store } from "../storage/store";
import type { RowSource } from "./write";

function warnOfFindings({ writeAs }: Form, { rows, findings: { formula, notUtf8 } }: Encoded, log: Log): void {
  const show = (id: string): string => (id === "" ? "an ID" : `the ID ${quote(Buffer.from(id, "latin1"))}`);
  if (formula !== undefined) {
    log.warn(`a spreadsheet would run ${show(formula)} as a formula. To open it in one, use --write-as excel.`);
  }
  if (notUtf8 !== undefined) {
    const outcome =
      writeAs === "parquet" ? "the columns are binary, not strings" : "a spreadsheet may show distinct IDs alike";
    log.warn(`${show(notUtf8)} is not UTF-8, so ${outcome}. Name the input's encoding with --encoding.`);
  }
  if (writeAs === "excel" && rows >= SHEET_ROWS) {
    const sizes = `${formatCount(rows)} rows, and a sheet takes ${formatCount(SHEET_ROWS - 1)} below its header`;
    log.warn(`there are ${sizes}. A spreadsheet will leave out the rest.`);
  }
}

export function encodeRows(rows: RowSource, form: Form, log: Log): RowSource {
  const report = (encoded: Encoded): void => warnOfFindings(form, encoded, log);
  const text = (): AsyncIterable<Buffer> => encodeStream(rows.text(), form, report);
  const append = rows.appendEncoded?.bind(rows);

  const writeFile =
    append &&
    (async (fd: number): Promise<void> => {
      const head = makeHead(form);
      writeAll(fd, head);
      const encoded = await append(form, fd, head.length);
      writeAll(fd, makeTail(form, encoded));
      report(encoded);
    });

  async function placeParts(store: Store, folder: string): Promise<string> {
    const name = partName(0) + extensionOf(form);
    const placed = await rows.placeEncoded?.(form, store, folder);
    if (placed) {
      report(placed);
    } else if (writeFile && store.fillFolder) {
      await store.fillFolder(folder, [name], ([fd]) => writeFile(fd));
    } else {
      await store.makeFolder(folder);
      await store.write(childOf(folder, name), text());
    }
    return folder;
  }

  return { text, writeFile, placeParts };
}
