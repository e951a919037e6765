import { ANY_WIDTH, BLANKS, type Dialect, type Layout } from "../../../lib/formats/text/layout";
import { findShiftedNames } from "./column-doubts";
import { chooseColumns } from "./columns";
import type { Detection, Evidence, Precedent } from "./evidence";
import { FORMAT_RULES, refuseTuples } from "./graph-formats";
import { isPrinted, splitHead } from "./head";
import { findHeader } from "./header";
import { findHeaderDoubt, isNumeric } from "./header-doubts";
import { areSurelyNames, isNull } from "./header-signs";
import { findIdDoubts } from "./id-doubts";
import { holdsScores, numbersRows } from "./profile";
import {
  cellsOf,
  findUsualWidth,
  hasAttributes,
  isInteger,
  isMarked,
  isNumber,
  isWordy,
  mostly,
  type SampleRow,
} from "./sample";
import { guessSeparator } from "./separator";
import { SampleTable } from "./table";
import { separatorFlag, Verdict } from "./verdict";

export function detectEdges(evidence: Evidence): Detection {
  const { settings, encoding } = evidence;
  const verdict = new Verdict();
  const { dialect, above, sample, rowShape } = splitHead(evidence, verdict);
  const format =
    sample.length > 0 ? verdict.ask(FORMAT_RULES, { rows: sample, separator: dialect.separator, evidence }) : undefined;
  const header =
    format === "sif" && !settings.header && !sample[0].text.match(/^source\W/i)
      ? undefined
      : findHeader(sample, dialect, evidence, verdict);
  const preamble = [...above, ...sample.slice(0, header?.rows ?? 0)];
  // A header of numbers could be an edge too, so it is not dropped where it comes again.
  const headings = preamble.filter(({ cells }: SampleRow): boolean => !cells.every(isNumber)).map(({ text }) => text);
  const repeats = new Set(headings);
  const rows = sample.slice(header?.rows ?? 0).filter(({ text }: SampleRow): boolean => !repeats.has(text));
  refuseTuples(rows, evidence);
  const layout: Layout = {
    ...dialect,
    kind: "cliques",
    encoding,
    columns: [],
    minCells: 1,
    maxCells: ANY_WIDTH,
    headings,
    isPrinted: isPrinted(sample) || undefined,
    rowShape,
    relationColumn: format === "sif" ? 1 : undefined,
  };
  const { notices } = verdict;
  const detection: Detection = {
    layout,
    preamble,
    names: header?.names,
    hasData: rows.length > 0,
    notices,
    warnings: [],
  };
  if (settings.format !== "cliques" && format !== "sif" && (header?.names || rows.length > 0)) {
    shapeEdges(detection, rows, evidence, verdict);
  }
  if (!header && settings.header === undefined) detection.firstWords = pickWords(rows[0], layout);
  const { sibling } = evidence;
  if (sibling?.firstWords !== undefined && pickWords(sample[0], sibling) === sibling.firstWords) {
    const reason = "it starts with the same words as the file before, where they are read as an edge";
    verdict.doubt({ reason, remedy: "Give --header if it names the columns, or --no-header if it is an edge." });
  }
  const idColumns =
    layout.kind === "edges"
      ? layout.columns.slice(0, Math.min(2, settings.linking?.idSlots ?? 2))
      : format === "sif"
        ? [0, 2]
        : [0, 1];
  const first = rows.find(({ count }: SampleRow): boolean => count > Math.max(...idColumns));
  for (const doubt of findIdDoubts(rows, {
    ...layout,
    columns: layout.columns.slice(0, settings.linking?.idSlots ?? 2),
  }))
    verdict.doubt(doubt);
  detection.warnings = verdict.listWarnings(
    first && idColumns.map((column: number): string => first.cells[column] ?? ""),
  );
  return detection;
}

/** The cells of a row that are read, if all its cells are words. A refresh stores them, so the others are left out. */
function pickWords(
  row: SampleRow | undefined,
  { columns, separator }: Pick<Layout, "columns" | "separator">,
): string | undefined {
  if (!row?.cells.every((cell: string): boolean => cell === "" || isWordy(cell))) return undefined;
  return (columns.length === 0 ? row.cells : columns.map((column: number) => row.cells[column])).join(separator);
}

function shapeEdges(detection: Detection, rows: SampleRow[], evidence: Evidence, verdict: Verdict): void {
  const { settings, previous } = evidence;
  const { layout } = detection;
  const hasHeader = detection.names !== undefined;
  // Cut lines are bad lines, and say nothing of the others.
  const whole = rows.filter(({ count }: SampleRow): boolean => count > 1);
  if (2 * whole.length < rows.length && settings.columns?.length !== 1)
    detection.remedy = describeUnsplit(rows, evidence);
  if (detection.names) detection.names = nameRowNames(detection.names, whole, evidence, verdict);
  const width = detection.names?.length ?? findUsualWidth(rows).width;
  const filled = Math.min(
    ...whole.filter((row) => row.count === width).map((row: SampleRow): number => row.filled),
    width,
  );

  const inherited = !hasHeader && previous?.names && fits(previous, width, filled, layout) ? previous : undefined;
  const names = detection.names ?? inherited?.names;
  const table = new SampleTable(names, whole.length > 0 ? whole : rows, names?.length ?? width, evidence);
  if (names && !areSurelyNames(names, settings)) table.shownNames = undefined;
  const columns = chooseColumns(table, verdict);
  const { scoreColumn } = table;
  const needed = Math.max(...columns, scoreColumn ?? 0) + 1;
  const idNames = columns.map((column: number): string => names?.[column] ?? "");
  const isRecords = settings.linking?.mode === "records";
  // In a record, a separator that should have been quoted would shift values into other keys.
  const isRagged = isRecords
    ? !names
    : settings.columns || (mostly(rows, hasAttributes) && rows.some(({ count }: SampleRow) => count > 3));
  // A row may end in empty cells, and then others may fill them.
  const widest = names?.length ?? Math.max(width, ...whole.map((row) => (row.filled <= width ? row.count : 0)));
  const body = { rows, columns: columns.slice(0, settings.linking?.mode === "edges" ? 2 : undefined), hasHeader };
  const hasNumbers = isNumeric(body, evidence);
  detection.names = names;
  Object.assign(layout, {
    kind: "edges",
    columns,
    scoreColumn,
    scoreName: names?.[scoreColumn ?? -1],
    minCells: isRagged || names ? needed : Math.max(needed, filled),
    maxCells: isRagged ? ANY_WIDTH : Math.max(needed, widest),
    idNames: idNames.some((name: string): boolean => name === "" || isNumber(name)) ? undefined : idNames,
    isNumeric: (!isRecords && hasNumbers) || undefined,
  } satisfies Partial<Layout>);
  const doubt =
    (inherited && !isMarked(rows[0])) || (isRecords && hasHeader)
      ? undefined
      : findHeaderDoubt(body, hasNumbers, evidence);
  verdict.doubt(doubt);
  if (layout.separator === BLANKS && !settings.columns) verdict.doubt(findShiftedNames(table, body.columns));
  if (doubt && rows[0].count === 1) detection.remedy ??= doubt.remedy;
  if (!names && !doubt && settings.header === undefined) judgeFirstRow(detection, rows, evidence);
}

function describeUnsplit(rows: SampleRow[], evidence: Evidence): string {
  const separator = guessSeparator(rows, evidence);
  if (separator === undefined)
    return "Most rows have one cell. If they hold two IDs, name what stands between them with --sep.";
  return `Most rows have one cell. Give ${separatorFlag(separator)} to split them.`;
}

/** R's `write.table` and pandas' `to_string` give the rows' names no name, so their header is one cell short. */
function nameRowNames(names: string[], rows: SampleRow[], evidence: Evidence, verdict: Verdict): string[] {
  const { settings, previous } = evidence;
  const longer = ["", ...names];
  if (
    !mostly(rows, ({ count }: SampleRow): boolean => count === longer.length) ||
    !rows.some((row) => row.filled === longer.length)
  )
    return names;
  if (previous?.hasData && previous.names?.join("\n") === longer.join("\n")) return longer;
  const isWeight = names.length === 2 && holdsScores(rows, 2);
  const isDistinct = new Set(cellsOf(rows, 0)).size === rows.length;
  const isQuoted = isDistinct && rows.every(({ text }: SampleRow): boolean => /^"\d+"/.test(text));
  const isCounted = numbersRows(rows, 1) || (numbersRows(rows, 0) && /^\d+ {2}/.test(rows[0].text));
  if (isWeight || !(isQuoted || isCounted)) {
    if (!settings.columns || settings.columns.every(isInteger)) return names;
    const remedy = "If the first cell is a row's name, give --columns as numbers.";
    verdict.doubt({ reason: "its rows have more cells than its header has names", remedy });
    return names;
  }
  const reason = "its header is one name short, so column 1 is taken for row numbers";
  // Records' IDs often count from 1 too.
  if (!isQuoted && settings.linking?.mode === "records" && !settings.columns?.every(isInteger)) {
    const remedy = "Quote the values that hold the separator, or give --id and --link-on as numbers to confirm.";
    verdict.doubt({ reason, remedy });
  } else if (isQuoted || settings.columns) verdict.notices.push(`${reason}.`);
  else verdict.doubt({ reason, remedy: "Give --columns 1,2 to link it, or --columns 2,3 to link the next two." });
  return longer;
}

/** Whether a part with no header can have the columns of the part before it. */
function fits(previous: Precedent, width: number, filled: number, { separator }: Dialect): boolean {
  const { kind, minCells, maxCells, names = [] } = previous;
  return (
    kind === "edges" &&
    previous.separator === separator &&
    width >= minCells &&
    filled <= Math.max(names.length, maxCells)
  );
}

/** A first row of words may be a header that nothing gives away, and one of numbers may count nodes and edges. */
function judgeFirstRow(detection: Detection, [first, ...below]: SampleRow[], evidence: Evidence): void {
  const ids = detection.layout.columns.map((column: number): string => first.cells[column] ?? "");
  if (ids.every((id: string): boolean => /^[^\d@]+\d?$/.test(id) && !isNull(id, evidence))) {
    if (evidence.sibling) return;
    detection.notices.push(`the first row is taken as an edge; if it names the columns, give --header.`);
  } else if (first.filled <= 3 && first.cells.slice(0, first.filled).every(isInteger) && below.length > 0) {
    const nodes = Math.max(...ids.slice(0, first.filled - 1).map(Number));
    const isWithin = (cell: string): boolean => isInteger(cell) && Number(cell) <= nodes;
    if (!below.every(({ cells }: SampleRow): boolean => isWithin(cells[0]) && isWithin(cells[1]))) return;
    detection.statedEdges = { counts: [Number(first.cells[first.filled - 1]) + 1], isCertain: false, text: first.text };
  }
}
