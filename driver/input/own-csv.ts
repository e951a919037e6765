// The CSV that ccf writes, as input. Like its TSV, it is read with nothing detected.
import { ANY_WIDTH, type Layout, PLAIN_LAYOUT } from "../../lib/formats/text/layout";
import type { Detection } from "./detect/evidence";
import { chooseFields, type FieldRequest } from "./detect/fields";
import { sampleRows } from "./detect/sample";

const HEADER = /^(\xef\xbb\xbf)?node,component[^\r\n]*\r\n("=""|\n?$)?/;

/** How a file starts, if as ours do. Only the form for spreadsheets is unlike any other program's. */
export function findCsvForm(head: Buffer): "csv" | "excel" | undefined {
  const [header, mark, firstCell] = HEADER.exec(head.toString("latin1", 0, 1024)) ?? [];
  if (header === undefined || mark === undefined) return header === undefined ? undefined : "csv";
  return firstCell === undefined ? undefined : "excel";
}

/** `isOurs` if more than its header says so. Undefined for another program's file. */
export function detectOwnCsv(head: Buffer, isOurs: boolean, request: FieldRequest): Detection | undefined {
  const form = findCsvForm(head);
  if (form === undefined || (form === "csv" && !isOurs)) return undefined;
  const dialect = { separator: ",", quotes: true, comments: [] };
  const [header, row] = sampleRows(head, dialect, 0, 2);
  const { settings } = request;
  const fields = { names: header.cells, hasRows: row !== undefined, sample: () => ({ rows: [], isWhole: false }) };
  const isPlain =
    !request.isList && !settings.columns && !settings.linking && !settings.score && settings.format !== "cliques";
  const { kind, columns, scoreColumn, detection } = isPlain
    ? { ...PLAIN_LAYOUT, kind: "edges" as const, detection: undefined }
    : chooseFields(fields, request);
  const layout: Layout = {
    ...PLAIN_LAYOUT,
    ...dialect,
    kind,
    columns: kind === "cliques" ? [] : columns,
    scoreColumn,
    encoding: { kind: form === "excel" ? "formulas" : "bytes" },
    minCells: header.count,
    maxCells: kind === "cliques" ? ANY_WIDTH : header.count,
    isVerbatim: true,
  };
  const notices = ["this is an output of ccf, so its IDs are read as they stand."];
  return { ...detection, layout, preamble: [header], names: fields.names, hasData: fields.hasRows, notices };
}
