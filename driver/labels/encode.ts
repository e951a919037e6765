// Rows as CSV or Parquet: by the quickest way that their source has, and otherwise from their text, on this thread.
import { writeAll } from "../../lib/base/sync-io";
import { quote } from "../../lib/base/text";
import { type Encoded, extensionOf, type Form } from "../../lib/formats/output/form";
import { makeHead, makeTail } from "../../lib/formats/output/frame";
import { encodeStream } from "../../lib/formats/output/stream";
import { type CensusResult, countComponents, countNodes } from "../../lib/graph/census";
import { accepts } from "../base/accept";
import type { RunConfig } from "../base/config";
import { childOf } from "../base/locations";
import type { Log } from "../base/log";
import type { ReadTotals } from "../input/messages";
import { partName, type Store } from "../storage/store";
import { describeForm } from "./form";
import { checkSheetRows, refuseFormula, searchFormulas } from "./spreadsheets";
import type { RowSource } from "./write";

function warnOfEncoding({ writeAs }: Form, { findings: { notUtf8 } }: Encoded, log: Log): void {
  if (notUtf8 === undefined) return;
  const shown = notUtf8 === "" ? "an ID" : `the ID ${quote(Buffer.from(notUtf8, "latin1"))}`;
  const outcome =
    writeAs === "parquet" ? "the columns are binary, not strings" : "a spreadsheet may show distinct IDs alike";
  log.warn(`${shown} is not UTF-8, so ${outcome}. Name the input's encoding with --encoding.`);
}

interface PlainRows {
  labels: RowSource;
  totals: ReadTotals;
  census: CensusResult;
  /** Whether each row ends with an entity. */
  hasEntities?: boolean;
}

export async function encodeRows(
  { labels: rows, totals, census, hasEntities }: PlainRows,
  writeAs: Form["writeAs"],
  config: RunConfig,
  log: Log,
): Promise<RowSource> {
  if (writeAs === "excel" && !accepts(config, "loss"))
    checkSheetRows(countNodes(census) - (config.omitRoots ? countComponents(census) : 0));
  const form = describeForm(config, writeAs, totals);
  if (hasEntities) form.names.push("entity");
  const refusesFormulas = writeAs === "csv" && !accepts(config, "formulas") && form.idType !== "int64";
  // A draft of a folder is dropped if the encoder finds one, but what is printed cannot be taken back.
  if (refusesFormulas && config.output === undefined) await searchFormulas(rows, form);

  const report = (encoded: Encoded): void => {
    if (refusesFormulas) refuseFormula(encoded.findings.formula);
    warnOfEncoding(form, encoded, log);
  };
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
      // Mappers only count formulas, so the ID for the message is looked up.
      if (refusesFormulas && placed.findings.formula === "") await searchFormulas(rows, form);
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
