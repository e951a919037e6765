// Matrix Market and DIMACS: a size line declares nodes 1 to N, and each other line is an edge between two of them.
import { Exit, InputError } from "../../../lib/base/errors";
import { formatCount } from "../../../lib/base/text";
import { ANY_WIDTH, BLANKS, type Dialect, type Layout } from "../../../lib/formats/text/layout";
import type { Detection, Evidence } from "./evidence";
import { refuse, showLine } from "./readings";
import { isInteger, type SampleRow, sampleRows } from "./sample";

/** Declared nodes go into a batch as small integers. */
const MAX_NODES = 999_999_999;
const MATRIX_MARKET: Dialect = { separator: BLANKS, quotes: false, comments: ["%"] };
/** `n` lines give a node's weight or role, and `d`, `v` and `x` lines the geometry and parameters of a generated graph. */
const DIMACS: Dialect = { separator: BLANKS, quotes: false, comments: ["c", "n ", "d ", "v ", "x ", "%", "#"] };

/** Undefined if the file is in neither format. */
export function detectNumbered(evidence: Evidence): Detection | undefined {
  const { head, settings } = evidence;
  const { format } = settings;
  const banner = /^(?:\xef\xbb\xbf)?\s*%+MatrixMarket\b[^\r\n]*/i.exec(head.toString("latin1", 0, 200))?.[0];
  if (format === "mtx" || (banner && !format)) return detectMatrixMarket(evidence, banner ?? "");
  if (format && format !== "dimacs" && format !== "cliques") return undefined;
  const [size, edge] = sampleRows(head, DIMACS, 0, 2);
  if (
    format !== "cliques" &&
    size?.cells[0] === "p" &&
    /^(w?cnf|sate?x?)$/.test(size.cells[1]) &&
    isInteger(size.cells[2])
  ) {
    const program = '/^[cp%]/ {next} {gsub(/-/, ""); sub(/(^|[ \\t])0[ \\t\\r]*$/, ""); print}';
    const remedy = `To link the variables of each clause, pipe it through awk '${program}' and give --format cliques.`;
    refuse(
      evidence,
      "this is a DIMACS formula, whose lines are clauses and not edges",
      size.cells[1] === "cnf" ? remedy : "Write one row for each pair that links.",
    );
  }
  const isSizeLine = size?.count === 4 && /^p [a-z]\S* \d+ \d+$/i.test(size.cells.join(" "));
  if (format === "cliques" && (banner || isSizeLine))
    refuseOptions(evidence, "Matrix Market and DIMACS hold no cliques", "Leave out --format.");
  if (!isSizeLine)
    return format === "dimacs" && size
      ? refuseLine(evidence, "expected DIMACS's `p WORD NODES EDGES`", size)
      : undefined;
  if (settings.linking?.kinds) refuseOptions(evidence, "a DIMACS graph has one kind of node", "Leave out --kinds.");
  const prefixes = edge?.cells[0] === "a" ? "ae" : edge?.cells[0] === "e" ? "ea" : " ae";
  return describe(evidence, DIMACS, size, Number(size.cells[2]), prefixes);
}

function detectMatrixMarket(evidence: Evidence, banner: string): Detection | undefined {
  if (/\barray\b/i.test(banner)) {
    refuse(evidence, "this is a dense Matrix Market array", "Save it in coordinate format.");
  }
  const [size] = sampleRows(evidence.head, MATRIX_MARKET, 0, 1);
  if (!size) return undefined;
  if (size.count !== 3 || !size.cells.every((cell: string): boolean => /^\d+$/.test(cell))) {
    refuseLine(evidence, "expected Matrix Market's size line, `ROWS COLUMNS ENTRIES`", size);
  }
  const [rows, columns] = size.cells.map(Number);
  const { format, linking } = evidence.settings;
  if (linking?.kinds && /symmetric|hermitian/i.test(banner))
    refuseOptions(evidence, "a symmetric matrix has one kind of node", "Leave out --kinds.");
  if (rows !== columns && !format && !linking) {
    const cause = `the matrix is not square (${formatCount(rows)} by ${formatCount(columns)}), so row 1 and column 1 may be different things`;
    refuse(evidence, cause, "If they are, give --kinds row,column; if they are one node, give --format mtx.");
  }
  const detection = describe(evidence, MATRIX_MARKET, size, Math.max(rows, columns), undefined);
  return linking?.kinds ? { ...detection, declaredSides: [rows, columns] } : detection;
}

function refuseOptions({ name }: Evidence, cause: string, remedy: string): never {
  throw new InputError({ file: name, cause, remedy }, Exit.usage);
}

function refuseLine(evidence: Evidence, cause: string, row: SampleRow): never {
  refuse(evidence, `${cause}, in ${showLine(row, evidence)}`, "For a plain edge list, give --format edges.");
}

function describe(
  evidence: Evidence,
  dialect: Dialect,
  size: SampleRow,
  nodes: number,
  prefixes: string | undefined,
): Detection {
  const { settings, encoding } = evidence;
  const { columns, score, linking } = settings;
  if (linking && (linking.mode !== "edges" || linking.columns.length > 2))
    refuseOptions(evidence, "Matrix Market and DIMACS hold only edges", `Leave out ${linking.columns.at(-1)?.option}.`);
  if (nodes > MAX_NODES)
    refuse(evidence, `it declares more than ${formatCount(MAX_NODES)} nodes`, "Check its size line.");
  if ((columns && columns.join() !== "1,2") || (score !== undefined && !(isInteger(score) && Number(score) > 2))) {
    const cause = "in Matrix Market and DIMACS, the IDs are columns 1 and 2";
    refuseOptions(evidence, cause, "Leave out --columns, and give --score 3 for the weight.");
  }
  const scoreColumn = score === undefined ? undefined : Number(score) - 1;
  const layout: Layout = {
    ...dialect,
    kind: "numbered",
    encoding,
    columns: [0, 1],
    scoreColumn,
    minCells: (scoreColumn ?? 1) + 1,
    maxCells: ANY_WIDTH,
    prefixes,
    headings: [],
  };
  const count = Number(size.cells.at(-1));
  // Some DIMACS files count each edge in both directions. Half of a matrix's entries is half of a file.
  const statedEdges = { counts: dialect === DIMACS ? [count, count / 2] : [count], isCertain: true };
  return { layout, preamble: [size], declaredNodes: nodes, statedEdges, hasData: true, notices: [] };
}
