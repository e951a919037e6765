// `ccf explain`. It reads the input once, so a pipe serves too, and holds the graph in typed arrays.
import { isatty } from "node:tty";
import { CcfError, Exit } from "../../../lib/base/errors";
import { countOf, escapeControls, quote } from "../../../lib/base/text";
import { toByteString, toBytes } from "../../../lib/formats/text/layout";
import type { InputOptions } from "../../base/input-options";
import type { Context } from "../../base/log";
import { writeStdout } from "../../base/stdout";
import { readEdges } from "../../input/read-edges";
import { TableBudget } from "../numbering/budget";
import { IdNumbers } from "../numbering/id-numbers";
import { BreadthFirstSearch, type Chain, SEARCH_BYTES_PER_NODE } from "./chain";
import { Explanation } from "./explanation";
import { IncidenceGraph } from "./graph";
import { Links } from "./links";

export interface ExplainOptions extends InputOptions {
  memory?: number;
}

const MEMORY_ADVICE = "ccf explain holds about 21 bytes for each edge, 8 more with --score, and 50 to 100 for each ID.";
/** What the search and the finding of cuts keep for each link, and the finding of cuts and hubs for each node. */
const WALK_BYTES_PER_LINK = 5;
const WALK_BYTES_PER_NODE = 12;
const ROWS_PER_WRITE = 1000;

function findNode(id: string, ids: IdNumbers, { exclude }: InputOptions): number {
  const node = ids.find(Buffer.from(id.trim())) ?? ids.find(Buffer.from(id));
  if (node !== undefined) return node;
  const cause = `${quote(id)} is not in the input${exclude === undefined ? "" : ", or is excluded"}`;
  throw new CcfError(Exit.checkFailed, `no path: ${cause}. IDs are compared byte for byte, so 7 is not 007.`);
}

function findChain(graph: IncidenceGraph, ids: IdNumbers, source: number, target: number): Chain {
  const search = new BreadthFirstSearch(graph, source, target);
  const chain = search.chainTo(target);
  if (chain !== undefined) return chain;
  const place = `${ids.quote(source)} is in a component of ${countOf(search.reached, "node")}`;
  throw new CcfError(Exit.checkFailed, `no path: ${place}, and ${ids.quote(target)} is in another.`);
}

/** On a terminal, columns are lined up and empty ones left out. */
function alignRows(rows: string[][]): string[] {
  const texts = rows.map((cells) => cells.map((cell) => escapeControls(toBytes(cell).toString())));
  const widths = texts[0].map((_, column) => Math.max(...texts.map((cells) => cells[column].length)));
  return texts.map((cells) => {
    const padded = cells.map((cell, column) => cell.padEnd(widths[column]));
    return toByteString(padded.filter(Boolean).join("  ").trimEnd());
  });
}

async function printSteps(explanation: Explanation, steps: number): Promise<void> {
  for (let first = 0; first < steps; first += ROWS_PER_WRITE) {
    const length = Math.min(ROWS_PER_WRITE, steps - first);
    const rows = Array.from({ length }, (_, i) => explanation.describeStep(first + i));
    const lines = isatty(1) ? alignRows(rows) : rows.map((cells) => cells.join("\t"));
    await writeStdout(toBytes(`${lines.join("\n")}\n`));
  }
}

export async function explainLink(
  ends: [string, string],
  inputs: string[],
  options: ExplainOptions,
  context: Context,
): Promise<void> {
  const areScored = options.score !== undefined;
  // Here --score is of use by itself, to show the scores.
  const minScore = options.minScore ?? (areScored ? Number.NEGATIVE_INFINITY : undefined);
  const budget = new TableBudget(options.memory, MEMORY_ADVICE);
  const ids = new IdNumbers(budget, SEARCH_BYTES_PER_NODE + WALK_BYTES_PER_NODE);
  const links = new Links(budget, { areCliques: options.format === "cliques", areScored });
  await readEdges(inputs, { ...options, minScore }, context, (batch, origins): void => {
    ids.number(batch);
    links.add(batch, origins);
  });
  const [source, target] = ends.map((id) => findNode(id, ids, options));
  if (source === target) return context.log.notice(`${ids.quote(source)} is the same ID twice, which needs no link.`);
  budget.spend(WALK_BYTES_PER_LINK * links.count);
  const graph = new IncidenceGraph(links, ids.count, budget);
  const chain = findChain(graph, ids, source, target);
  const explanation = new Explanation(graph, chain, ids);
  context.log.progress({ step: "printing", isPrinting: true });
  await printSteps(explanation, chain.links.length);
  for (const line of explanation.advise()) context.log.notice(line);
}
