// The layout of a text file of edges, cliques or records: its separator, comments, header and columns, in that order.
import { findPandasIndex } from "../../../lib/formats/common/column-names";
import { ANY_WIDTH, BLANKS, type Dialect, type Layout, type RowShape } from "../../../lib/formats/text/layout";
import { chooseColumns } from "./columns";
import { findLastMarked, findMarkedComments, refuseMarkedStart } from "./comments";
import type { Detection, Evidence, Precedent } from "./evidence";
import { isSif, refuseOtherGraphs } from "./graph-formats";
import { chooseHeader, pickWords } from "./header";
import { areSurelyNames } from "./names";
import { numbersRows } from "./profile";
import { ask, columnsFlag, refuse, show, showLine } from "./readings";
import {
  cellsOf,
  findUsualWidth,
  hasAttributes,
  isInteger,
  isNumber,
  isPrinted,
  isWordy,
  mostly,
  SAMPLE_ROWS,
  type SampleRow,
  sampleRows,
} from "./sample";
import { chooseSplit, describeUncut, dialectOf, findSeparatorLine, splitAt } from "./separator";
import { LACKING } from "./slots";
import { SampleTable } from "./table";

export function detectEdges(evidence: Evidence): Detection {
  const { head, settings, encoding } = evidence;
  const notices: string[] = [];
  const stated = findSeparatorLine(head);
  const { dialect, sample, rowShape } = cutHead(evidence, stated, notices);
  const hasRelations = isSif(sample, evidence);
  if (!hasRelations) refuseOtherGraphs(sample, evidence);
  else if (!settings.format) notices.push("it is read as Cytoscape's SIF; otherwise give --format edges.");

  const mayHaveHeader = !hasRelations || settings.header || /^source\W/i.test(sample[0]?.text);
  const header = mayHaveHeader ? chooseHeader(sample, dialect, evidence) : undefined;
  if (header?.notice) notices.push(header.notice);
  const preamble = [...(stated ? [stated.row] : []), ...sample.slice(0, header?.rows ?? 0)];
  // A header of numbers could be an edge too, so it is not dropped where it comes again.
  const headings = preamble.filter(({ cells }: SampleRow): boolean => !cells.every(isNumber)).map(({ text }) => text);
  const rows = sample.slice(header?.rows ?? 0).filter(({ text }: SampleRow): boolean => !headings.includes(text));
  if (!header && rows.length > 0) refuseMarkedStart(rows, evidence);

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
    skippedColumns: hasRelations
      ? [1]
      : settings.format === "cliques"
        ? findPandasIndex(header?.names ?? [])
        : undefined,
  };
  const detection: Detection = { layout, preamble, names: header?.names, hasData: rows.length > 0, notices };
  if (settings.format === "cliques" || hasRelations || !(header?.names || rows.length > 0)) return detection;
  shapeTable(detection, rows, evidence);
  const isLaterPart = !header && detection.names !== undefined && rows[0].comments.length === 0;
  if (header?.isRow || isLaterPart) keepMarkedRows(detection, evidence);
  if (!detection.names && settings.header === undefined) judgeFirstRow(detection, rows, evidence);
  return detection;
}

/** The separator, and the rows that it gives below the comments. */
function cutHead(
  evidence: Evidence,
  stated: ReturnType<typeof findSeparatorLine>,
  notices: string[],
): { dialect: Dialect; sample: SampleRow[]; rowShape?: RowShape } {
  const { head, settings, ending } = evidence;
  const start = stated?.row.end ?? 0;
  const areRagged = settings.format === "cliques" || settings.format === "sif" || ending === ".sif";
  // Lines such as `#note` at the start may be comments, and would outvote the rows. Only the last may be a header.
  const from = findLastMarked(evidence, start);
  const given = settings.separator ?? stated?.separator;
  const { separator, rows } =
    given === undefined ? chooseSplit(evidence, from, areRagged) : splitAt(given, evidence, from);
  const dialect = dialectOf(separator, evidence);
  const marked = sampleRows(head.subarray(0, from), dialect, start, Number.POSITIVE_INFINITY);
  const all = marked.concat(rows);
  const found = settings.comments || settings.header === false ? undefined : findMarkedComments(all, areRagged);
  const { count = 0, rowShape } = found ?? {};
  const sample = all.slice(count, count + SAMPLE_ROWS);
  if (count > 0) {
    const comments = all.slice(Math.max(0, count - SAMPLE_ROWS), count).flatMap((row) => [...row.comments, row.text]);
    sample[0].comments = comments.concat(sample[0].comments);
    notices.push(`${showLine(all[0], evidence)} is taken as a comment; if it is data, give --comment ''.`);
  }
  return { dialect, sample, rowShape };
}

/** Gives the layout its columns, and the widths that its rows may have. */
function shapeTable(detection: Detection, rows: SampleRow[], evidence: Evidence): void {
  const { settings, previous } = evidence;
  const { layout } = detection;
  // Cut lines are bad lines, and say nothing of the others.
  const whole = rows.filter(({ count }: SampleRow): boolean => count > 1);
  if (2 * whole.length < rows.length && settings.columns?.length !== 1)
    detection.remedy = describeUncut(rows, evidence);
  else if (!detection.names && rows[0].count === 1 && settings.header === undefined && !evidence.sibling)
    detection.remedy = "If it is a title above the names of the columns, give --header. Otherwise fix or delete it.";

  const usualWidth = findUsualWidth(rows).width;
  const usualRows = whole.filter(({ count }: SampleRow): boolean => count === usualWidth);
  const filled = Math.min(usualWidth, ...usualRows.map((row: SampleRow): number => row.filled));
  const isInherited = !detection.names && previous?.names && canInherit(previous, usualWidth, filled, layout);
  const names = detection.names
    ? addRowNames(detection.names, whole, evidence)
    : isInherited
      ? previous.names
      : undefined;
  const table = new SampleTable(names, whole.length > 0 ? whole : rows, names?.length ?? usualWidth, evidence);
  if (names && !areSurelyNames(names, settings)) table.shownNames = undefined;
  const columns = chooseColumns(table);
  const { scoreColumn } = table;
  refuseShiftedNames(table, columns, layout);
  refuseThousands(table);

  const needed = Math.max(...columns, scoreColumn ?? 0) + 1;
  const idNames = [...new Set(columns)]
    .filter((column: number): boolean => column !== LACKING)
    .map((column: number): string => names?.[column] ?? "");
  const isRecords = settings.linking?.mode === "records";
  const areRagged = !names && (isRecords || settings.columns || mostly(rows, hasAttributes));
  const width = names?.length ?? usualWidth;
  // Rows may end in a separator. With no header, others may fill the empty cells that this leaves.
  const widest = Math.max(width, ...(names ? usualRows : whole).map((row) => (row.filled <= width ? row.count : 0)));
  Object.assign(detection, { names, unseenFields: table.unseenFields, idColumn: table.idColumn });
  detection.notices.push(...table.notices);
  Object.assign(layout, {
    kind: "edges",
    columns,
    scoreColumn,
    scoreName: names?.[scoreColumn ?? -1],
    minCells: areRagged || names ? needed : Math.max(needed, filled),
    maxCells: areRagged ? ANY_WIDTH : Math.max(needed, widest),
    idNames: idNames.some((name: string): boolean => name === "" || isNumber(name)) ? undefined : idNames,
    isNumeric: (!isRecords && holdsIntegers(rows, columns.slice(0, 2), evidence)) || undefined,
    hasHeader: names !== undefined || undefined,
    trustsQuotes: settings.trustsQuotes || undefined,
  } satisfies Partial<Layout>);
}

/** Below a header, a row of its width is data whatever it starts with. Between blanks, `# note` would be such a row. */
function keepMarkedRows({ layout, preamble }: Detection, { settings }: Evidence): void {
  if (settings.comments || layout.separator === BLANKS) return;
  const startsWithComments = preamble.some(({ comments }: SampleRow): boolean => comments.length > 0);
  Object.assign(layout, { comments: [], hasShortComments: true, startsWithComments, rowShape: undefined });
}

/** Whether a part with no header can have the columns of the part before it. */
function canInherit(previous: Precedent, width: number, filled: number, { separator }: Dialect): boolean {
  const { kind, minCells, maxCells, names = [] } = previous;
  const hasWidth = width >= minCells && filled <= Math.max(names.length, maxCells);
  return kind === "edges" && previous.separator === separator && hasWidth;
}

/** R's `write.table` and pandas' `to_string` give the rows' numbers no name, so their header is one cell short. */
function addRowNames(names: string[], rows: SampleRow[], evidence: Evidence): string[] {
  const { settings, previous } = evidence;
  const longer = ["", ...names];
  const areLonger = mostly(rows, ({ count }) => count === longer.length) && cellsOf(rows, names.length).length > 0;
  if (!areLonger) return names;
  const areQuoted = new Set(cellsOf(rows, 0)).size === rows.length && rows.every(({ text }) => /^"\d+"/.test(text));
  const areAligned = numbersRows(rows, 0) && /^\d+ {2}/.test(rows[0].text);
  const isAsBefore = previous?.hasData && previous.names?.join("\n") === longer.join("\n");
  if (areQuoted || areAligned || isAsBefore) return longer;
  if (!numbersRows(rows, 1) || settings.linking?.mode === "records") return names;
  if (settings.columns) return settings.columns.every(isInteger) ? longer : names;
  ask(evidence, "its rows have one more cell than its header, so column 1 may number them", [
    { flags: "--columns 2,3", effect: "to pass over it" },
    { flags: "--columns 1,2", effect: "to link it" },
  ]);
}

/** Between blanks, a header with more words than the rows have cells does not say which cell a name belongs to. */
function refuseShiftedNames({ names = [], rows, evidence }: SampleTable, columns: number[], layout: Layout): void {
  const spare = names.length - Math.max(...rows.map(({ count }: SampleRow): number => count));
  if (layout.separator !== BLANKS || evidence.settings.columns || rows.length === 0 || spare < 1 || columns[0] === 0)
    return;
  const ends = columns.slice(0, 2);
  const shifted = ends.map((column: number): number => column - Math.min(spare, ends[0]));
  ask(evidence, "its header has more names than its rows have cells", [
    { flags: columnsFlag(shifted), effect: "if the first names have no cells" },
    { flags: columnsFlag(ends), effect: "if the last have none" },
  ]);
}

/** Beside `900`, the score `1,500` may be 1.5 or 1500, unless another has a comma that cannot part thousands. */
function refuseThousands({ rows, scoreColumn, evidence }: SampleTable): void {
  const scores = scoreColumn === undefined ? [] : cellsOf(rows, scoreColumn).filter(isNumber);
  const marked = scores.filter((score: string): boolean => score.includes(","));
  const areGrouped =
    marked.length > 0 && marked.every((score: string): boolean => /^-?[1-9]\d{0,2},\d{3}$/.test(score));
  if (!areGrouped || !scores.some((score: string): boolean => /^-?\d{3}$/.test(score))) return;
  const cause = `the comma in the score ${show(marked[0])} may part thousands or start a fraction`;
  refuse(evidence, cause, "Write the scores with a decimal point, and with nothing between the thousands.");
}

/** Whether nearly all rows start with an integer and link integers, so that a row of words among them is a stray. */
function holdsIntegers(rows: SampleRow[], columns: number[], { settings }: Evidence): boolean {
  if (settings.header === false || settings.format === "edges") return false;
  const count = rows.filter(({ cells }) => [0, ...columns].every((column) => isInteger(cells[column]))).length;
  return count >= 4 && count >= 0.8 * rows.length;
}

/** A first row of words may be a header that nothing gives away, and one of numbers may count nodes and edges. */
function judgeFirstRow(detection: Detection, [first, ...below]: SampleRow[], { sibling }: Evidence): void {
  const { layout, notices } = detection;
  if (first.cells.every((cell: string): boolean => cell === "" || isWordy(cell))) {
    detection.firstWords = pickWords(first.cells, layout);
    if (!sibling) notices.push("the first row is taken as an edge; if it names the columns, give --header.");
  }
  const numbers = first.cells.slice(0, first.filled);
  if (sibling || below.length < 2 || numbers.length > 3 || !numbers.every(isInteger)) return;
  const nodes = Math.max(...numbers.slice(0, -1).map(Number));
  const isNode = (cell: string): boolean => isInteger(cell) && Number(cell) <= nodes;
  if (below.every(({ cells }: SampleRow): boolean => isNode(cells[0]) && isNode(cells[1])))
    detection.statedEdges = { counts: [Number(numbers.at(-1)) + 1], isCertain: false };
}
