// Finishing in one union-find task, and judging whether a graph is small enough for that.
import { type CensusResult, countNodes } from "../../lib/graph/census";
import { bytesPerNode } from "../../lib/graph/table-memory";
import { RoundCounter } from "../../lib/rounds/live";
import { type JobChain, type JobRequest, type Outcome, sizeOf } from "../jobs/chain";
import { LostRecords } from "../jobs/reconcile";

/** Room for IDs that are longer than the average, and for reducers that get more than their share. */
const MARGIN = 0.85;
/** With more pairs than this for each node that it can hold, one task would take longer than a round. */
const MOST_PAIRS_PER_NODE = 4;

/** How many of these inputs' nodes a table of this size holds. */
export function capacityOf(tableBytes: number, inputs: JobRequest["inputs"]): number {
  const { pairs, bytes } = sizeOf(inputs);
  return Math.floor((MARGIN * tableBytes) / bytesPerNode(bytes / Math.max(1, 2 * pairs) - 1));
}

/** Whether one task can finish `pairs` pairs like those of `inputs`, over at most `nodes` nodes. */
export function canFinish(
  { config, runner }: JobChain,
  inputs: JobRequest["inputs"],
  pairs: number,
  nodes: number,
): boolean {
  if (config.localLimit !== undefined) return pairs <= config.localLimit;
  const capacity = capacityOf(runner.gatherTableBytes ?? runner.tableBytes, inputs);
  return nodes <= capacity && pairs <= MOST_PAIRS_PER_NODE * capacity;
}

/** Fails unless the census counts as many nodes as the job has labelled. */
export function checkCensus({ census, count, summary }: Outcome): CensusResult {
  const [counted, labelled] = [census ? countNodes(census) : 0, count(RoundCounter.labelled)];
  if (counted === labelled) return census ?? { histogram: [], largest: [] };
  throw new LostRecords(`the census has ${counted} nodes, but job ${summary.name} labelled ${labelled}.`);
}
