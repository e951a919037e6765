// Finishing in one union-find task, and judging whether a graph is small enough for that.
import { bytesPerNode } from "../../lib/graph/table-memory";
import { type JobChain, type JobRequest, sizeOf } from "../jobs/chain";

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

/** Its mappers keep at most the pairs that they read. */
export function contractJob(inputs: JobRequest["inputs"]): JobRequest {
  return {
    name: "contract",
    inputs,
    mapper: "contract-mapper",
    blocks: { mapBytes: sizeOf(inputs).bytes, isOnlyForm: false },
  };
}

/** Its output is the labels, unless it counts live pairs. */
export function finishJob(inputs: JobRequest["inputs"], iteration: number): JobRequest {
  const reduce = { reducer: "finish-reducer", shuffle: "gather" } as const;
  return { ...contractJob(inputs), name: "finish", iteration, reduce };
}
