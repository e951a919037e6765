// The layout of the files of --nodes and --exclude: an ID a line, perhaps with other columns after it.

import { quote } from "../../../lib/base/text";
import { isNodeName } from "../../../lib/formats/common/column-names";
import { ANY_WIDTH, BLANKS, type Layout, toBytes } from "../../../lib/formats/text/layout";
import { type Detection, type Evidence, isInteger, type SampleRow, sampleRows } from "./sample";
import { dialectOf, SEPARATORS, trySeparator } from "./separator";
import { findSeparatorLine } from "./table";

/** `evidence.previous` is that of the edges, if they have been read. */
export function detectList(evidence: Evidence, mayHaveHeader: boolean): Detection {
  const stated = findSeparatorLine(evidence.head);
  const from = stated?.row.end ?? 0;
  const dialect = dialectOf(stated?.separator ?? findSeparator(evidence), evidence);
  const [first, ...below] = sampleRows(evidence.head, dialect, from);
  const hasHeader = mayHaveHeader && first !== undefined && isHeader(first, below, evidence);
  const preamble = [...(stated ? [stated.row] : []), ...(hasHeader ? [first] : [])];
  const { encoding } = evidence;
  const layout: Layout = {
    ...dialect,
    kind: "list",
    encoding,
    columns: [0],
    minCells: 1,
    maxCells: ANY_WIDTH,
    headings: [],
  };
  const notices = hasHeader
    ? [`${quote(toBytes(first.text))} is taken as a header; if it is a node, give --no-header.`]
    : [];
  return { layout, preamble, notices, warnings: [] };
}

/** An ID may hold a comma or a space, so a line is split only where something shows that it has columns. */
function findSeparator(evidence: Evidence): string {
  const { settings, previous, name, head } = evidence;
  const ofEdges = settings.separator ?? previous?.layout.separator;
  for (const separator of new Set([...SEPARATORS, ofEdges ?? BLANKS, BLANKS])) {
    if (!head.includes(separator, 0, "latin1")) continue;
    const { rows, split, even } = trySeparator(separator, evidence, 0);
    if (split > 0 && (separator < " " || (separator === ofEdges && split > 0.5))) return separator;
    if (even < 1 || separator === BLANKS) continue;
    const isTable = /\.csv(\.\w+)?$/i.test(name) || isNodeName(rows[0].cells[0]);
    if (isTable || rows.every((row: SampleRow): boolean => isInteger(row.cells[0]) || row.filled === 1))
      return separator;
  }
  return ofEdges === BLANKS ? BLANKS : "";
}

function isHeader({ cells: [first] }: SampleRow, below: SampleRow[], { settings, previous }: Evidence): boolean {
  if (settings.header === false || isInteger(first)) return false;
  const name = first.replace(/^[#%]/, "");
  if (isNodeName(name) || previous?.names?.includes(name)) return true;
  return /^\D+$/.test(name) && below.length > 1 && below.every((row: SampleRow): boolean => isInteger(row.cells[0]));
}
