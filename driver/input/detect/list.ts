// The layout of the files of --nodes and --exclude: an ID a line, perhaps with other columns after it. An ID may hold a
// comma or a blank, so a line is split only where the list itself, or --sep, shows that it has columns.
import { isNodeName } from "../../../lib/formats/common/column-names";
import { ANY_WIDTH, BLANKS, type Layout } from "../../../lib/formats/text/layout";
import type { Detection, Evidence } from "./evidence";
import { isPrinted } from "./head";
import { findIdDoubts } from "./id-doubts";
import { numbersRows } from "./profile";
import { cellsOf, isFraction, isInteger, isNumber, type SampleRow, sampleRows } from "./sample";
import { dialectOf, findSeparatorLine, SEPARATORS, type SeparatorFit, trySeparator } from "./separator";
import { type Finding, type Rules, showLine, showSeparator, Verdict } from "./verdict";

interface ListQuestion {
  /** Of each separator that splits some line. */
  trials: SeparatorFit[];
  evidence: Evidence;
}

const USE_TABS = "A TAB after each ID settles where it ends.";

function firstThat(test: (trial: SeparatorFit, evidence: Evidence) => boolean): Rules<ListQuestion, string>[string] {
  return ({ trials, evidence }: ListQuestion): Finding<string> | undefined => {
    const found = trials.find((trial: SeparatorFit): boolean => test(trial, evidence));
    if (!found) return undefined;
    const ids = cellsOf(found.rows, 0);
    // As `New York` and `New Delhi` would be.
    const isCut = found.separator === BLANKS && new Set(ids).size < new Set(found.rows.map(({ text }) => text)).size;
    return isCut ? splitInDoubt(found) : { value: found.separator };
  };
}

const RULES: Rules<ListQuestion, string> = {
  "a TAB or Ctrl-A": firstThat(({ separator }) => separator < " "),
  "--sep": firstThat(({ separator, split }, { settings }) => separator === settings.separator && split > 0.5),
  "a table": firstThat(({ separator, rows, even, split }, { ending }) => {
    const [top] = rows;
    if (separator === BLANKS) return even === 1 && rows.length > 1 && /^(id|node|vertex|\w+_id)$/i.test(top.cells[0]);
    if (/^\.csv$/i.test(ending) && (even === 1 || (separator === "," && split > 0.5))) return true;
    const isNumbered = rows.every(({ cells, filled }: SampleRow): boolean => isInteger(cells[0]) || filled === 1);
    return (even === 1 && isPrinted(rows)) || (split > 0.5 && (isNodeName(top.cells[0]) || isNumbered));
  }),
  "numbers or quotes after blanks": firstThat(({ separator, rows, split }) => {
    const isData = ({ cells, text }: SampleRow): boolean => cells.slice(1).every(isNumber) || /^\S+ +"/.test(text);
    const isTelling = ({ cells, text }: SampleRow): boolean => cells.slice(1).some(isFraction) || text.includes('"');
    return separator === BLANKS && split === 1 && rows.every(isData) && rows.some(isTelling);
  }),
  "two columns, it seems": ({ trials }) => {
    const found = trials.find(({ separator, rows, even }: SeparatorFit): boolean => {
      if (separator === BLANKS) {
        const isPairs = rows.every(({ cells, count }) => /\d/.test(cells[0]) && count === 2);
        return isPairs || numbersRows(rows, 0) || numbersRows(rows, 1);
      }
      return separator !== "|" && even === 1 && !rows.some(({ text }: SampleRow) => text.includes(`${separator} `));
    });
    return found && splitInDoubt(found);
  },
  "whole lines": ({ trials, evidence: { previous } }) => {
    // The edges have no say in the choice, but an ID that holds their separator cannot be among them.
    const odd = trials.find(
      ({ separator, split }: SeparatorFit): boolean => separator === previous?.separator && split > 0.5,
    );
    if (!odd) return { value: "" };
    const reason = `each line is read as one ID, but most hold ${showSeparator(odd.separator)}, which the edges' IDs do not`;
    return { value: "", doubt: { reason, remedy: USE_TABS } };
  },
};

function splitInDoubt({ separator }: SeparatorFit): Finding<string> {
  const reason = `its lines are cut at ${showSeparator(separator)}, but may be whole IDs`;
  return { value: separator, doubt: { reason, remedy: USE_TABS } };
}

/** A header is dropped only from `--nodes`: in `--exclude` it does no harm, and a lost ID would. */
export function detectList(evidence: Evidence, mayHaveHeader: boolean): Detection {
  const { head, encoding, settings } = evidence;
  const verdict = new Verdict();
  const stated = findSeparatorLine(head);
  const trials = [...new Set([...SEPARATORS, settings.separator ?? BLANKS, BLANKS])]
    .filter((separator: string): boolean => head.includes(separator, 0, "latin1"))
    .map((separator: string): SeparatorFit => trySeparator(separator, evidence, 0))
    .filter(({ split }: SeparatorFit): boolean => split > 0);
  const dialect = dialectOf(stated?.separator ?? verdict.ask(RULES, { trials, evidence }) ?? "", evidence);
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
  for (const doubt of findIdDoubts(rows.slice(Number(hasHeader)), layout)) verdict.doubt(doubt);
  const warnings = verdict.listWarnings(cellsOf(rows.slice(Number(hasHeader)), column).slice(0, 1));
  return { layout, preamble, hasData: rows.length > Number(hasHeader), notices, warnings };
}

function isHeader([top, ...below]: SampleRow[], column: number, { settings, previous }: Evidence): boolean {
  const name = (top.cells[column] ?? "").replace(/^[#%]/, "");
  if (settings.header === false || isInteger(name)) return false;
  if (isNodeName(name) || previous?.names?.includes(name) || (top.hasRuleBelow && below.length > 0)) return true;
  return /^\D+$/.test(name) && below.length > 1 && below.every(({ cells }: SampleRow) => isInteger(cells[column]));
}
