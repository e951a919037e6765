// The layout of a file of edges or cliques.

import { quote } from "../../../lib/base/text";
import { ANY_WIDTH, type Dialect, type Layout, toBytes } from "../../../lib/formats/text/layout";
import { type Columns, chooseColumns, hasRowNumbers } from "./columns";
import { findHeader, isNull } from "./header";
import {
  type Detection,
  type Evidence,
  hasAttributes,
  isInteger,
  isLoneComment,
  isNumber,
  type SampleRow,
  sampleRows,
} from "./sample";
import { detectSeparator, dialectOf } from "./separator";
import { findSuspects } from "./suspects";

/** Excel's first line `sep=;`, and the separator that it names. */
export function findSeparatorLine(head: Buffer): { row: SampleRow; separator: string } | undefined {
  const [row] = sampleRows(head, { separator: "", quotes: false, comments: [] }, 0, 1);
  const separator = row && /^"?sep=(.)"?[,;\t]*$/i.exec(row.text)?.[1];
  return separator ? { row, separator } : undefined;
}

export function detectTable(evidence: Evidence): Detection {
  const { head, settings, encoding } = evidence;
  const notices: string[] = [];
  const warnings: string[] = [];
  const stated = findSeparatorLine(head);
  const from = stated?.row.end ?? 0;
  const dialect = dialectOf(
    settings.separator ?? stated?.separator ?? detectSeparator(evidence, from, notices),
    evidence,
  );
  const sample = sampleRows(head, dialect, from).filter((row: SampleRow): boolean => !isLoneComment(row, dialect));
  const header = findHeader(sample, dialect, evidence);
  const preamble = [...(stated ? [stated.row] : []), ...sample.slice(0, header?.rows ?? 0)];
  const rows = sample.slice(header?.rows ?? 0);
  // A header of numbers could be an edge too, so it is not dropped where it comes again.
  const headings = preamble
    .filter((row: SampleRow): boolean => !row.cells.every(isNumber))
    .map((row: SampleRow): string => row.text);
  const layout: Layout = {
    ...dialect,
    kind: "cliques",
    encoding,
    columns: [],
    minCells: 1,
    maxCells: ANY_WIDTH,
    headings,
  };
  const detection: Detection = { layout, preamble, names: header?.names, notices, warnings };
  if (header?.row && !settings.header) {
    const what = header.names ? `header${header.row === sample[0] ? "" : ", below a title"}` : "title";
    notices.push(`${quote(toBytes(header.row.text))} is taken as a ${what}; if it is data, give --no-header.`);
  }
  if (settings.format !== "cliques" && (header?.names || rows.length > 0))
    shapeEdges(detection, rows, dialect, evidence);
  warnings.push(...findSuspects(detection, rows, evidence));
  return detection;
}

function shapeEdges(detection: Detection, rows: SampleRow[], dialect: Dialect, evidence: Evidence): void {
  const { settings, previous } = evidence;
  const { layout } = detection;
  // A cut first line is a bad line, not the measure of the others.
  const whole = rows.filter((row: SampleRow): boolean => row.count > 1);
  const model = whole[0] ?? rows[0];
  if (detection.names && hasRowNumbers(detection.names, whole)) {
    detection.names = ["", ...detection.names];
    if (!settings.columns?.every(isInteger)) {
      detection.warnings.push(
        "its header is one name short, so column 1 is taken for row numbers. To link it, give --columns 1,2.",
      );
    }
  }
  const width = detection.names?.length ?? model.count;
  const inherits = !detection.names && previous?.names !== undefined && fits(previous, model, dialect);
  const table = { names: detection.names, rows: whole.length > 0 ? whole : rows, width, separator: dialect.separator };
  const { columns, scoreColumn }: Columns = inherits ? previous.layout : chooseColumns(table, evidence, detection);
  const needed = Math.max(...columns, scoreColumn ?? 0) + 1;
  if (inherits) detection.names = previous.names;
  const { names } = detection;
  const idNames = columns.map((column: number): string => names?.[column] ?? "");
  const isRagged = settings.columns || (rows.every(hasAttributes) && rows.some(({ count }: SampleRow) => count > 3));
  Object.assign(layout, {
    kind: "edges",
    columns,
    scoreColumn,
    scoreName: names?.[scoreColumn ?? -1],
    minCells: isRagged || names ? needed : Math.max(needed, model.filled),
    maxCells: isRagged ? ANY_WIDTH : Math.max(needed, names?.length ?? width),
    idNames: idNames.some((name: string): boolean => name === "" || isNumber(name)) ? undefined : idNames,
  } satisfies Partial<Layout>);
  if (!names && settings.header === undefined) judgeFirstRow(detection, rows, evidence);
}

/** Whether a part with no header can have the columns of the part before it. */
function fits({ layout, names = [] }: Detection, row: SampleRow, { separator }: Dialect): boolean {
  return (
    layout.kind === "edges" &&
    layout.separator === separator &&
    row.count >= layout.minCells &&
    row.filled <= Math.max(names.length, layout.maxCells)
  );
}

function judgeFirstRow(detection: Detection, [first, ...below]: SampleRow[], evidence: Evidence): void {
  const ids = detection.layout.columns.map((column: number): string => first.cells[column] ?? "");
  if (first.filled === 1 && /\p{L}{3}/u.test(first.text) && below[0]?.filled > 1 && !evidence.previous) {
    detection.notices.push(
      `if ${quote(toBytes(first.text))} is a title above the names of the columns, give --header.`,
    );
  } else if (ids.every((id: string): boolean => /^[^\d@]+\d?$/.test(id) && !isNull(id, evidence))) {
    if (evidence.isSibling && evidence.previous) return;
    detection.notices.push(
      `the first row, ${quote(toBytes(first.text))}, is taken as an edge; if it names the columns, give --header.`,
    );
  } else if (first.filled <= 3 && first.cells.slice(0, first.filled).every(isInteger) && below.length > 0) {
    const nodes = Math.max(...ids.slice(0, first.filled - 1).map(Number));
    const isWithin = (cell: string): boolean => isInteger(cell) && Number(cell) <= nodes;
    if (!below.every(({ cells }: SampleRow): boolean => isWithin(cells[0]) && isWithin(cells[1]))) return;
    detection.statedEdges = { count: Number(first.cells[first.filled - 1]), isCertain: false, text: first.text };
  }
}
