// The layout of the files of --nodes and --exclude: an ID a line, perhaps with other columns after it. An ID may hold a
// comma or a blank, so a line is cut only where the list itself, or --sep, shows that it has columns.
import { isNodeName } from "../../../lib/formats/common/column-names";
import { ANY_WIDTH, BLANKS, type Layout } from "../../../lib/formats/text/layout";
import type { Detection, Evidence } from "./evidence";
import { numbersRows } from "./profile";
import { refuse, showLine, showSeparator } from "./readings";
import { cellsOf, isFraction, isInteger, isNumber, isPrinted, type SampleRow, sampleRows } from "./sample";
import { dialectOf, findSeparatorLine, listSplits, SEPARATORS, type Split } from "./separator";

/** A header is dropped only from `--nodes`: in `--exclude` it does no harm, and a lost ID would. */
export function detectList(evidence: Evidence, mayHaveHeader: boolean): Detection {
  const { head, encoding } = evidence;
  const stated = findSeparatorLine(head);
  const dialect = dialectOf(stated?.separator ?? chooseSeparator(evidence), evidence);
  const rows = sampleRows(head, dialect, stated?.row.end ?? 0);
  // A box's border leaves an empty cell before the ID.
  const column = isPrinted(rows) && cellsOf(rows, 0).length === 0 ? 1 : 0;
  const hasHeader = mayHaveHeader && rows.length > 0 && isHeader(rows, column, evidence);
  const preamble = [...(stated ? [stated.row] : []), ...(hasHeader ? [rows[0]] : [])];
  const layout: Layout = {
    ...dialect,
    kind: "list",
    encoding,
    columns: [column],
    minCells: column + 1,
    maxCells: ANY_WIDTH,
    headings: [],
    isPrinted: isPrinted(rows) || undefined,
  };
  const notices = hasHeader
    ? [`${showLine(rows[0], evidence)} is taken as a header; if it is a node, give --no-header.`]
    : [];
  return { layout, preamble, hasData: rows.length > Number(hasHeader), notices };
}

/** Empty if each line is one ID. No option chooses between the two readings, since those are for the edges. */
function chooseSeparator(evidence: Evidence): string {
  const splits = listSplits([...new Set([...SEPARATORS, evidence.settings.separator ?? BLANKS, BLANKS])], evidence, 0);
  const table = splits.find((split: Split): boolean => isTable(split, evidence));
  const possible = splits.find((split: Split): boolean => mayBeTable(split, evidence));
  if (table || !possible) return table?.separator ?? "";
  const cause = `its lines may be whole IDs, or may have columns between ${showSeparator(possible.separator)}`;
  refuse(evidence, cause, "Put a TAB after each ID.");
}

function isTable({ separator, rows, even, cut }: Split, { ending, settings }: Evidence): boolean {
  const [{ cells: names }] = rows;
  if (separator < " " || (separator === settings.separator && separator !== BLANKS && cut > 0.5)) return true;
  if (separator === BLANKS) {
    const isData = ({ cells, text }: SampleRow): boolean => cells.slice(1).every(isNumber) || /^\S+ +"/.test(text);
    const isTelling = ({ cells, text }: SampleRow): boolean => cells.slice(1).some(isFraction) || text.includes('"');
    const isNamed = even === 1 && rows.length > 1 && /^(id|node|vertex|\w+_id)$/i.test(names[0]);
    return cut > 0.5 && (settings.separator === BLANKS || isNamed || (rows.every(isData) && rows.some(isTelling)));
  }
  if (/^\.csv$/i.test(ending) && (even === 1 || (separator === "," && cut > 0.5))) return true;
  const isNumbered = rows.every(({ cells, filled }: SampleRow): boolean => isInteger(cells[0]) || filled === 1);
  return (even === 1 && isPrinted(rows)) || (cut > 0.5 && (isNodeName(names[0]) || isNumbered));
}

function mayBeTable({ separator, rows, even }: Split, { previous }: Evidence): boolean {
  if (separator === BLANKS) {
    const arePairs = rows.every(({ cells, count }: SampleRow): boolean => /\d/.test(cells[0]) && count === 2);
    return arePairs || numbersRows(rows, 0) || numbersRows(rows, 1);
  }
  const isProse = rows.some(({ text }: SampleRow): boolean => text.includes(`${separator} `));
  return even === 1 && !isProse && (separator !== "|" || previous?.separator === "|");
}

function isHeader([top, ...below]: SampleRow[], column: number, { settings, previous }: Evidence): boolean {
  const name = (top.cells[column] ?? "").replace(/^[#%]/, "");
  if (settings.header === false || isInteger(name)) return false;
  if (isNodeName(name) || previous?.names?.includes(name) || (top.hasRuleBelow && below.length > 0)) return true;
  return /^\D+$/.test(name) && below.length > 1 && below.every(({ cells }: SampleRow) => isInteger(cells[column]));
}
