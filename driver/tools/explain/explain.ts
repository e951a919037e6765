// `ccf explain`. It reads the input once, so a pipe serves too, and holds the graph in typed arrays.

import { isatty } from "node:tty";
import { CcfError, Exit, usageError } from "../../../lib/base/errors";
import { STDOUT } from "../../../lib/base/sync-io";
import { countOf, escapeControls, quote } from "../../../lib/base/text";
import { toByteString, toBytes } from "../../../lib/formats/text/layout";
import { ABSENT } from "../../../lib/graph/dictionary";
import type { Order } from "../../../lib/ids/order";
import type { InputOptions } from "../../base/input-options";
import type { Context } from "../../base/log";
import { writeStdout } from "../../base/stdout";
import type { PairPlaces } from "../../input/listed-pairs";
import { readEdges } from "../../input/read-edges";
import { checkOptions } from "../../input/settings";
import { GraphIds } from "../graph-ids";
import { TableBudget } from "../numbering/budget";
import type { RuleBook } from "../numbering/rule-book";
import { Verdicts } from "../numbering/verdicts";
import { BreadthFirstSearch, type Chain, SEARCH_BYTES_PER_NODE } from "./chain";
import { Explanation } from "./explanation";
import { IncidenceGraph } from "./graph";
import { Links } from "./links";
import { NodeNames } from "./names";

export interface ExplainOptions extends InputOptions {
  order?: Order;
  memory?: number;
}

const MEMORY_ADVICE = "ccf explain holds about 21 bytes for each edge, 8 more with --score, and 50 to 100 for each ID.";
/** What the search and the finding of cuts keep for each link, and the finding of cuts and hubs for each node. */
const WALK_BYTES_PER_LINK = 5;
const WALK_BYTES_PER_NODE = 12;
const NAMED_CUTS = 3;
const ROWS_PER_WRITE = 1000;

function findNode(
  id: string,
  ids: GraphIds,
  isNode: (id: number) => boolean,
  { exclude, kinds }: InputOptions,
): number {
  const node = [id.trim(), id]
    .map((text) => ids.findText(toByteString(text)))
    .find((found) => found !== ABSENT && isNode(found));
  if (node !== undefined) return node;
  const cause = `${quote(id)} is not in the input${exclude === undefined ? "" : ", or is excluded"}`;
  const hint =
    kinds !== undefined && !id.includes(":")
      ? "With --kinds, an ID is KIND:ID"
      : "IDs are compared byte for byte, so 7 is not 007";
  throw new CcfError(Exit.checkFailed, `no path: ${cause}. ${hint}.`);
}

/** Fails if one of the chain's ends is a node that `--max-degree` cuts, unless `--together` links it. */
function refuseHubs(verdicts: Verdicts, names: NodeNames, ends: number[]): void {
  const hub = ends.find((node: number): boolean => verdicts.isHub(node) && !verdicts.together.ends.includes(node));
  if (hub === undefined) return;
  const cause = `${names.quote(hub)} has ${countOf(verdicts.degrees?.[hub] ?? 0, "neighbour")}, more than --max-degree`;
  throw new CcfError(Exit.checkFailed, `no path: ${cause}, so it links nothing.`);
}

function refuseStrangers(
  search: BreadthFirstSearch,
  names: NodeNames,
  { keys }: Verdicts,
  ends: number[],
  noun: string,
): CcfError {
  const size = keys.reduce((sum, _, node) => sum + Number(!names.isValue(node) && search.hasReached(node)), 0);
  const [source, target] = ends.map((node) => names.quote(node));
  const place = `${source} is in a component of ${countOf(size, noun)}`;
  return new CcfError(Exit.checkFailed, `no path: ${place}, and ${target} is in another.`);
}

/** Says which links of a chain the rules have cut, and why. */
function refuseParted(chain: Chain, links: Links, names: NodeNames, verdicts: Verdicts): CcfError {
  const book = verdicts.book as RuleBook;
  const cuts = Array.from(chain.links).flatMap((link: number, step: number): string[] => {
    const breach = link < links.firstForced ? verdicts.breachOf(link) : undefined;
    const [from, to] = [step, step + 1].map((at) => chain.nodes[at]);
    // A value is two steps of a chain.
    if (breach === undefined || names.isValue(from)) return [];
    const edge = `the link of ${names.quote(from)} and ${names.quote(to)}`;
    const cut = `${escapeControls(book.nameOf(breach.rule))} cut ${names.isValue(to) ? names.quote(to) : edge}`;
    return [`${cut} (${links.placeOf(link)}), as one component would have had ${book.describe(breach)}.`];
  });
  const [source, target] = [0, chain.links.length].map((at) => names.quote(chain.nodes[at]));
  const more = cuts.length > NAMED_CUTS ? [`The rows show ${countOf(cuts.length - NAMED_CUTS, "more cut")}.`] : [];
  const parted = `no path: the rules part ${source} and ${target}.`;
  return new CcfError(Exit.checkFailed, [parted, ...cuts.slice(0, NAMED_CUTS), ...more].join(" "));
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

/** Prints a chain of links that the rules have kept. If there is none, it prints one that they have cut, and fails. */
async function printChain(
  links: Links,
  verdicts: Verdicts,
  names: NodeNames,
  ends: number[],
  budget: TableBudget,
  { log }: Context,
): Promise<void> {
  refuseHubs(verdicts, names, ends);
  const isGiven = (link: number): boolean => link < links.firstForced;
  function search(isKept: (link: number) => boolean): {
    graph: IncidenceGraph;
    found: BreadthFirstSearch;
    chain?: Chain;
  } {
    const graph = new IncidenceGraph(links, verdicts.keys.length, budget, (link) => !isGiven(link) || isKept(link));
    const found = new BreadthFirstSearch(graph, ends[0], ends[1]);
    return { graph, found, chain: found.chainTo(ends[1]) };
  }
  const kept = search((link) => verdicts.links(link));
  const { graph, chain } = kept.chain || !verdicts.book ? kept : search((link) => !verdicts.isIdle(link));
  if (chain === undefined) throw refuseStrangers(kept.found, names, verdicts, ends, links.slots ? "record" : "node");
  const explanation = new Explanation(graph, chain, names, (link) => {
    const breach = isGiven(link) ? verdicts.breachOf(link) : undefined;
    return breach && verdicts.book?.nameOf(breach.rule);
  });
  log.progress({ step: "printing", isPrinting: true });
  await printSteps(explanation, chain.links.length);
  if (kept.chain === undefined) throw refuseParted(chain, links, names, verdicts);
  for (const line of explanation.advise()) log.notice(line);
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
  const inputIds = ids.count;
  const verdicts = await Verdicts.reach(
    {
      ids,
      ends: links.members.subarray(0, links.memberCount),
      scores: links.scores,
      isNode: (id) => id < inputIds,
      compare: (a, b) => ids.compare(a, b, options.order ?? "natural"),
    },
    { ...options, minScore },
    context,
  );
  const { ends: listed, places } = verdicts.together;
  const forced = verdicts.forced.map((pair) => listed.slice(2 * pair, 2 * pair + 2));
  for (const [at, pair] of forced.entries()) links.addForced(pair, (places as PairPlaces).locate(verdicts.forced[at]));
  const isNode = (id: number): boolean => id < inputIds || forced.some((pair) => pair.includes(id));
  const nodes = ends.map((id) => findNode(id, ids, isNode, options));
  if (nodes[0] === nodes[1])
    return context.log.notice(`${quote(toBytes(ids.textOf(nodes[0])))} is the same ID twice, which needs no link.`);
  budget.spend(WALK_BYTES_PER_LINK * links.count);
  await printChain(links, verdicts, new NodeNames(ids, verdicts.keys, linking), nodes, budget, context);
}
