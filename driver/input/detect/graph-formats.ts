// Graphs whose lines look like edges and are not: METIS, LGL, matrices and tuples are refused, and SIF is read.
import { BLANKS } from "../../../lib/formats/text/layout";
import type { Evidence } from "./evidence";
import { recognizeMatrix } from "./matrix";
import { Profile } from "./profile";
import { cellsOf, findUsualWidth, isFraction, isInteger, isNumber, mostly, type SampleRow } from "./sample";
import { type Doubt, type Finding, type Rules, refuse, showLine } from "./verdict";

export interface FormatQuestion {
  rows: SampleRow[];
  separator: string;
  evidence: Evidence;
}

/** What Cytoscape's manual suggests as the names of interactions. */
const RELATION = /^(pp|pd|pr|rc|cr|gl|pm|mp|interacts(.with)?|activates|inhibits|binds)$/;
const AS_EDGES = "If its rows are edges after all, give --format edges.";

/** An answer of `other` goes with a doubt: the file is read as it was asked for. */
export const FORMAT_RULES: Rules<FormatQuestion, "sif" | "other"> = {
  "--format": ({ evidence: { settings } }) => {
    if (settings.format === "sif") return { value: "sif" };
    return settings.format === "edges" || settings.columns || (settings.linking?.columns.length ?? 0) > 2
      ? { value: "other" }
      : undefined;
  },
  "a size line": findSizeLine,
  METIS: findMetis,
  TGF: findTgf,
  LGL: findLgl,
  "a matrix": findMatrix,
  SIF: findSif,
};

/** A refusal; or a doubt, where the file could be what it is read as. */
function name(what: string, remedy: string, isSure: boolean, { evidence }: FormatQuestion): Finding<"other"> {
  const isCliques = evidence.settings.format === "cliques";
  if (isSure && !isCliques) refuse(evidence, `this is ${what}, which ccf does not read`, `${remedy} ${AS_EDGES}`);
  const doubt: Doubt = { reason: `this may be ${what}`, remedy: isCliques ? remedy : `${remedy} ${AS_EDGES}` };
  return { value: "other", doubt };
}

function convertWith(program: string): string {
  return `Make pairs of it with awk '${program}' and read those.`;
}

function linesOf({ head }: Evidence): string[] {
  return head
    .toString("latin1")
    .replace(/\r?\n$|\r$/, "")
    .split(/\r\n?|\n/);
}

/** Matrix Market and DIMACS come here only under `--format cliques`. */
function findSizeLine({ rows, evidence }: FormatQuestion): Finding<"other"> | undefined {
  const isMatrixMarket = /^%+MatrixMarket/i.test(rows[0].comments[0] ?? "");
  if (!isMatrixMarket && !rows.some(({ text }: SampleRow): boolean => /^p [a-z]+ \d+ \d+$/.test(text)))
    return undefined;
  const reason = `this may be ${isMatrixMarket ? "Matrix Market" : "DIMACS"}, with a size line`;
  return evidence.settings.format && { value: "other", doubt: { reason, remedy: "Leave out --format." } };
}

/** The Trivial Graph Format: nodes with their labels, a line `#`, and edges between those nodes. */
function findTgf(question: FormatQuestion): Finding<"other"> | undefined {
  const { rows, evidence } = question;
  const at = rows.findIndex(
    ({ comments }: SampleRow, i: number): boolean => comments[0] === "#" && comments.length === 1 && i > 0,
  );
  const isNamed = /^\.tgf$/i.test(evidence.ending);
  if (at < 2 && !isNamed) return undefined;
  const wordsOf = ({ text }: SampleRow): string[] => text.trim().split(" ", 2);
  const [above, below] = [rows.slice(0, Math.max(0, at)).map(wordsOf), rows.slice(at).map(wordsOf)];
  const nodes = new Set(above.map(([node]: string[]): string => node));
  const isLabelled = nodes.size === at && above.every(([, label]: string[]): boolean => !nodes.has(label));
  const isFound = at > 1 && isLabelled && below.every(([a, b]: string[]): boolean => nodes.has(a) && nodes.has(b));
  if (!isFound && !isNamed) return undefined;
  const program = "/^#/ {e = 1; next} NF {print $1, e ? $2 : $1}";
  return name("a TGF graph, with its nodes above a line `#`", convertWith(program), isFound, question);
}

/** `NODES EDGES [FORMAT [WEIGHTS]]`, and then line i lists the neighbours of node i, so each edge stands twice. */
function findMetis(question: FormatQuestion): Finding<"other"> | undefined {
  const { rows, separator, evidence } = question;
  const [size] = rows;
  if (separator > BLANKS || size.count < 2 || size.count > 4 || !size.cells.every(isInteger)) return undefined;
  const [nodes, edges, , weights = 1] = size.cells.map(Number);
  const flags = (size.cells[2] ?? "").padStart(3, "0");
  if (!/^[01]{3}$/.test(flags) || nodes < 2 || (evidence.isWhole && rows.length > nodes + 1)) return undefined;
  if (!evidence.isWhole && findUsualWidth(rows).rows === rows.length && rows[0].count === 2 && edges !== nodes)
    return undefined;
  const first = Number(flags[0]) + Number(flags[1]) * weights;
  const step = 1 + Number(flags[2]);
  const neighbours: Set<number>[] = [];
  for (const line of linesOf(evidence)
    .filter((text: string): boolean => !text.startsWith("%"))
    .slice(1)) {
    const numbers = line
      .split(/[ \t]+/)
      .filter(Boolean)
      .slice(first)
      .filter((_, i: number): boolean => i % step === 0)
      .map(Number);
    if (!numbers.every((node: number): boolean => node >= 1 && node <= nodes && node !== neighbours.length + 1))
      return undefined;
    neighbours.push(new Set(numbers));
  }
  let [entries, mirrored] = [0, 0];
  for (const [at, others] of neighbours.entries()) {
    for (const other of others) {
      entries++;
      if (other > neighbours.length) continue;
      if (!neighbours[other - 1].has(at + 1)) return undefined;
      mirrored++;
    }
  }
  const isRagged = findUsualWidth(rows).rows < rows.length;
  const isNamed = /^\.(graph|metis)$/i.test(evidence.ending);
  if (evidence.isWhole ? entries !== 2 * edges || entries === 0 : mirrored < 8 && !(isNamed && isRagged))
    return undefined;
  const program = `/^%/ {next} i++ && i <= ${nodes + 1} {print i-1, i-1; for (j = ${first + 1}; j <= NF; j += ${step}) print i-1, $j+0}`;
  return name(
    "a METIS graph, whose line i lists the neighbours of node i",
    convertWith(program),
    isRagged || isNamed,
    question,
  );
}

/** A line `# NODE`, and below it that node's neighbours, one a line, each perhaps with a weight. */
function findLgl(question: FormatQuestion): Finding<"other"> | undefined {
  const { rows, evidence } = question;
  const isNode = (comment: string): boolean => /^# \S+\s?$/.test(comment);
  if (rows[0].comments.length === 0 || !rows.every(({ comments }: SampleRow) => comments.every(isNode)))
    return undefined;
  const lines = rows.map(({ text }: SampleRow): string[] => text.trim().split(/[ \t]+/));
  if (
    question.separator > BLANKS ||
    !lines.every((cells) => cells.length === 1 || (cells.length === 2 && isNumber(cells[1])))
  )
    return undefined;
  const heads = new Set(
    rows.flatMap(({ comments }: SampleRow): string[] => comments.map((text) => text.slice(2).trim())),
  );
  const isLinked = heads.size > 1 && lines.some(([node]: string[]): boolean => heads.has(node));
  const isNoEdges =
    heads.size > 1 && (lines.every((cells) => cells.length === 1) || lines.some((cells) => isFraction(cells[1])));
  const isSure = /^\.lgl$/i.test(evidence.ending) || isNoEdges;
  if (!isSure && !isLinked) return undefined;
  const program = '{sub(/\\r$/, "")} /^#/ {a = $2; print a "\\t" a; next} NF {print a "\\t" $1}';
  return name(
    "an LGL graph, which lists neighbours below lines such as `# node`",
    convertWith(program),
    isSure,
    question,
  );
}

function findMatrix(question: FormatQuestion): Finding<"other"> | undefined {
  const certainty = recognizeMatrix(question.rows, question.evidence);
  const remedy = "Write one row for each pair that links.";
  return certainty && name("an adjacency or distance matrix", remedy, certainty === "sure", question);
}

/** Cytoscape's `NODE RELATION NODE...`, where a line may also be one node. */
function findSif({ rows, evidence }: FormatQuestion): Finding<"sif" | "other"> | undefined {
  const { format, score, header } = evidence.settings;
  const linked = rows.filter(({ filled }: SampleRow): boolean => filled > 1);
  if (format && header === false) return undefined;
  if (score !== undefined || !linked.every(({ filled }: SampleRow): boolean => filled > 2)) return undefined;
  const relations = cellsOf(linked, 1);
  const isNamed = /^\.sif$/i.test(evidence.ending) && !relations.some(isNumber);
  const isKnown = mostly(relations, (cell: string): boolean => RELATION.test(cell));
  const isRagged = findUsualWidth(rows).rows < 0.9 * rows.length;
  const isFew = (): boolean => {
    const profile = new Profile(relations);
    return (
      profile.count > 0 &&
      profile.values.size <= Math.min(20, 0.7 * profile.count) &&
      relations.every((cell: string): boolean => !/[\d@]/.test(cell)) &&
      profile.overlap(new Profile([0, 2].flatMap((at) => cellsOf(rows, at)))) === 0
    );
  };
  if (!isNamed && !(isKnown && (isRagged || format)) && !((isRagged || format) && isFew())) return undefined;
  const what = "Cytoscape's SIF, in which column 2 names a relation";
  if (format)
    return {
      value: "other",
      doubt: {
        reason: `this may be ${what}`,
        remedy: "Give --format sif instead, to pass over that column, or --no-header to confirm.",
      },
    };
  if (isNamed || isKnown) return { value: "sif", notice: `it is read as ${what}; otherwise give --format edges.` };
  const remedy = "Give --format cliques --no-header to link that column too, or --format sif to confirm.";
  return { value: "sif", doubt: { reason: `it is read as ${what}`, remedy } };
}

/** `(1,2)`, `[a,b]` and the like, as programs print a pair; or networkx's `(0, 0) (0, 1) {}`. */
export function refuseTuples(rows: SampleRow[], evidence: Evidence): void {
  const isCut = ({ cells, count, text }: SampleRow): boolean =>
    count > 1 && /^(\w*\(|(- )?\[|\{)[^)\]}]*$/.test(cells[0]) && /[)\]}]/.test(text) && text[0] !== '"';
  if (evidence.settings.separator !== undefined || !mostly(rows, isCut)) return;
  const { text } = rows[0];
  if (/^\([^()]*\)[ ,;]+\(/.test(text)) {
    const remedy = String.raw`Put a TAB between the two, as sed -E 's/\)[ ,;]+\(/)\t(/; s/\) .*/)/' does.`;
    refuse(
      evidence,
      `its IDs are tuples, as in ${showLine(rows[0], evidence)}, and the separator stands inside them`,
      remedy,
    );
  }
  const program = String.raw`s/^[^([{]*[([{]//; s/[])}][,;.]?\s*$//; s/(^|, *)\w+=/\1/g`;
  const remedy = `Take the brackets out, as sed -E '${program}' does; if they belong to the IDs, give --sep.`;
  refuse(evidence, `its rows are tuples, as in ${showLine(rows[0], evidence)}`, remedy);
}
