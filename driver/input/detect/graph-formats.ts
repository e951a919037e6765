// Graphs whose lines look like edges and are not. SIF is read, and the others are refused.
import type { Evidence } from "./evidence";
import { refuse } from "./readings";
import { cellsOf, findUsualWidth, isInteger, isNumber, mostly, type SampleRow } from "./sample";

/** What Cytoscape's manual suggests as the names of interactions. */
const RELATION = /^(pp|pd|pr|rc|cr|gl|pm|mp|interacts(.with)?|activates|inhibits|binds)$/;

const NO_EDGE_LISTS: [what: string, fits: (rows: SampleRow[], evidence: Evidence) => boolean][] = [
  ["an adjacency or distance matrix", isMatrix],
  ["a METIS graph, whose line i lists the neighbours of node i", isMetis],
  ["a graph in sections, as LGL and TGF are", hasSections],
  ["a list of tuples", (rows, { settings }) => settings.separator === undefined && mostly(rows, isTuple)],
];

/** Cytoscape's `NODE RELATION NODE...`, where a line may also be one node. */
export function isSif(rows: SampleRow[], { settings, ending }: Evidence): boolean {
  if (settings.format || settings.columns || settings.linking || settings.score) return settings.format === "sif";
  const linked = rows.filter(({ filled }: SampleRow): boolean => filled > 1);
  const relations = cellsOf(linked, 1);
  if (rows.length === 0 || linked.some(({ filled }: SampleRow): boolean => filled === 2)) return false;
  const isRagged = findUsualWidth(rows).rows < rows.length;
  return /^\.sif$/i.test(ending) ? !relations.some(isNumber) : isRagged && mostly(relations, (it) => RELATION.test(it));
}

export function refuseOtherGraphs(rows: SampleRow[], evidence: Evidence): void {
  const { format, header, columns, linking } = evidence.settings;
  const isCliques = format === "cliques";
  if (isCliques && header === false) return;
  if (format === "edges" || columns || (linking && linking.mode !== "edges") || rows.length === 0) return;
  const [what] = NO_EDGE_LISTS.find(([, fits]): boolean => fits(rows, evidence)) ?? [];
  const otherwise = isCliques ? "cliques after all, give --no-header" : "edges after all, give --format edges";
  const remedy = `Write one row for each pair that links. If its rows are ${otherwise}.`;
  if (what) refuse(evidence, `this looks like ${what}`, remedy);
}

/** Rows of numbers, perhaps after a label, below the same labels or with one value on the diagonal, or all 0 or 1. */
function isMatrix([top, ...below]: SampleRow[], { isWhole, settings }: Evidence): boolean {
  const isEntry = (cell: string): boolean => isNumber(cell) || /^(|-|NA|NaN)$/i.test(cell);
  if (below.length < 2 || below.every(({ filled }) => filled < 3)) return false;
  if (!below.every(({ cells }: SampleRow): boolean => cells.slice(1).every(isEntry))) return false;
  const labels = new Set(top.cells);
  const isLabelled =
    new Set(cellsOf(below, 0)).size === below.length && below.every(({ cells }) => labels.has(cells[0]));
  if (isLabelled && !top.cells.some(isNumber) && !settings.format) return true;
  // PHYLIP starts with the number of rows.
  if (top.filled === 1 && Number(top.cells[0]) === below.length && !isNumber(below[0].cells[0])) return true;
  return [[top, ...below], below].some((rows: SampleRow[]): boolean => {
    const from = isNumber(rows[0].cells[0]) && !(rows === below && top.cells[0] === "") ? 0 : 1;
    const size = rows[0].filled - from;
    if (size < 3 || rows.some(({ filled }) => filled !== size + from)) return false;
    const isBinary = rows.every(({ cells }) =>
      cells.slice(from, from + size).every((cell) => /^[01](\.0*)?$/.test(cell)),
    );
    const hasDiagonal = rows.every(({ cells }, i: number): boolean => cells[from + i] === rows[0].cells[from]);
    const isSquare = isWhole ? rows.length === size : rows.length <= size;
    return (isBinary && (isSquare || size > 3)) || (isSquare && hasDiagonal && size > 3);
  });
}

/** `NODES EDGES`, and then each edge stands twice: in the line of either end. */
function isMetis([size, ...below]: SampleRow[], { ending, isWhole }: Evidence): boolean {
  if (size.count < 2 || size.count > 4 || !size.cells.every(isInteger) || below.length > Number(size.cells[0]))
    return false;
  if (below.every(({ count }: SampleRow): boolean => count === size.count)) return false;
  const entries = below.reduce((sum: number, { filled }: SampleRow): number => sum + filled, 0);
  return /^\.(graph|metis)$/i.test(ending) || (isWhole && below.length > 2 && entries === 2 * Number(size.cells[1]));
}

/** LGL has a line `# NODE` above each node's neighbours, and TGF a line `#` between its nodes and its edges. */
function hasSections(rows: SampleRow[], { ending }: Evidence): boolean {
  const heads = rows.flatMap(({ comments }: SampleRow): string[] => comments);
  const isLgl =
    rows[0].comments.length > 0 &&
    rows.slice(1).some(({ comments }: SampleRow): boolean => comments.length > 0) &&
    heads.every((head: string): boolean => /^# \S+$/.test(head)) &&
    (rows.every(({ count }) => count === 1) || rows.some(({ cells }) => heads.includes(`# ${cells[0]}`)));
  const at = rows.findIndex(({ comments }: SampleRow): boolean => comments.join() === "#");
  const nodes = new Set(cellsOf(rows.slice(0, Math.max(0, at)), 0));
  const isNode = (cell: string): boolean => nodes.has(cell);
  const isTgf =
    nodes.size === at &&
    at > 1 &&
    rows.every(({ cells }, i) => (i < at ? !isNode(cells[1]) : cells.slice(0, 2).every(isNode)));
  return /^\.(lgl|tgf)$/i.test(ending) || isLgl || isTgf;
}

/** `(1,2)`, `[a,b]` and the like, as programs print a pair, where the separator stands inside the brackets. */
function isTuple({ cells, count, text }: SampleRow): boolean {
  return count > 1 && /^(\w*\(|(- )?\[|\{)[^)\]}]*$/.test(cells[0]) && /[)\]}]/.test(text) && text[0] !== '"';
}
