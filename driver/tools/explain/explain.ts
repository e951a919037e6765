// `ccf explain`. It reads the input once, so a pipe serves too, and holds the graph in typed arrays.

import { isatty } from "node:tty";
import { CcfError, Exit, usageError } from "../../../lib/base/errors";
import { STDOUT } from "../../../lib/base/sync-io";
import { countOf, escapeControls, quote } from "../../../lib/base/text";
import { toByteString, toBytes } from "../../../lib/formats/text/layout";
import { ABSENT } from "../../../lib/graph/dictionary";
import type { InputOptions } from "../../base/input-options";
import type { Context } from "../../base/log";
import { writeStdout } from "../../base/stdout";
import { readEdges } from "../../input/read-edges";
import { checkOptions } from "../../input/settings";
import { GraphIds } from "../graph-ids";
import { TableBudget } from "../numbering/budget";
import { countDegrees, type LinkRules, markHubs, markValues } from "../numbering/pair-list";
import { BreadthFirstSearch, type Chain, SEARCH_BYTES_PER_NODE } from "./chain";
import { Explanation } from "./explanation";
import { IncidenceGraph } from "./graph";
import { Links } from "./links";
import { NodeNames } from "./names";

export interface ExplainOptions extends InputOptions {
  memory?: number;
}

const MEMORY_ADVICE = "ccf explain holds about 21 bytes for each edge, 8 more with --score, and 50 to 100 for each ID.";
/** What the search and the finding of cuts keep for each link, and the finding of cuts and hubs for each node. */
const WALK_BYTES_PER_LINK = 5;
const WALK_BYTES_PER_NODE = 12;
const ROWS_PER_WRITE = 1000;

function findNode(id: string, ids: GraphIds, { exclude, kinds }: InputOptions): number {
  const node = [id.trim(), id].map((text) => ids.findText(toByteString(text))).find((found) => found !== ABSENT);
  if (node !== undefined) return node;
  const cause = `${quote(id)} is not in the input${exclude === undefined ? "" : ", or is excluded"}`;
  const hint =
    kinds !== undefined && !id.includes(":")
      ? "With --kinds, an ID is KIND:ID"
      : "IDs are compared byte for byte, so 7 is not 007";
  throw new CcfError(Exit.checkFailed, `no path: ${cause}. ${hint}.`);
}

function findChain(graph: IncidenceGraph, names: NodeNames, source: number, target: number): Chain {
  const search = new BreadthFirstSearch(graph, source, target);
  const chain = search.chainTo(target);
  if (chain !== undefined) return chain;
  const size = names.isValue.reduce((sum, is, node) => sum + Number(is === 0 && search.hasReached(node)), 0);
  const place = `${names.quote(source)} is in a component of ${countOf(size, graph.links.slots ? "record" : "node")}`;
  throw new CcfError(Exit.checkFailed, `no path: ${place}, and ${names.quote(target)} is in another.`);
}

/** 1 for each node that `--max-degree` cuts. It fails if one of the chain's ends is such a node. */
function cutHubs(links: Links, ids: GraphIds, names: NodeNames, ends: number[], rules: LinkRules): Uint8Array {
  const degrees = countDegrees(links.members.subarray(0, links.memberCount), ids);
  const isHub = markHubs(degrees, names.isValue, rules);
  const hub = ends.find((node: number): boolean => isHub[node] === 1);
  if (hub === undefined) return isHub;
  const cause = `${names.quote(hub)} has ${countOf(degrees[hub], "neighbour")}, more than --max-degree`;
  throw new CcfError(Exit.checkFailed, `no path: ${cause}, so it links nothing.`);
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
    const lines = isatty(STDOUT) ? alignRows(rows) : rows.map((cells) => cells.join("\t"));
    await writeStdout(toBytes(`${lines.join("\n")}\n`));
  }
}

export async function explainLink(
  ends: [string, string],
  inputs: string[],
  options: ExplainOptions,
  context: Context,
): Promise<void> {
  if (options.thresholds) throw usageError("explain follows the edges of one threshold. Give it as --min-score.");
  const areScored = options.score !== undefined;
  // Here --score is of use by itself, to show the scores.
  const minScore = options.minScore ?? (areScored ? Number.NEGATIVE_INFINITY : undefined);
  const { linking } = await checkOptions({ ...options, minScore });
  const budget = new TableBudget(options.memory, MEMORY_ADVICE);
  const ids = new GraphIds(budget, SEARCH_BYTES_PER_NODE + WALK_BYTES_PER_NODE);
  const links = new Links(budget, {
    areCliques: options.format === "cliques",
    areScored,
    areRecords: linking?.keys !== undefined,
  });
  await readEdges(inputs, { ...options, minScore }, context, (batch, origins): void =>
    links.add(ids.number(batch), origins),
  );
  const [source, target] = ends.map((id) => findNode(id, ids, options));
  if (source === target)
    return context.log.notice(`${quote(toBytes(ids.textOf(source)))} is the same ID twice, which needs no link.`);
  budget.spend(WALK_BYTES_PER_LINK * links.count);
  const names = new NodeNames(ids, markValues(ids, options), linking);
  const isCut = options.maxDegree === undefined ? undefined : cutHubs(links, ids, names, [source, target], options);
  const graph = new IncidenceGraph(links, ids.count, budget, isCut);
  const chain = findChain(graph, names, source, target);
  const explanation = new Explanation(graph, chain, names);
  context.log.progress({ step: "printing", isPrinting: true });
  await printSteps(explanation, chain.links.length);
  for (const line of explanation.advise()) context.log.notice(line);
}
