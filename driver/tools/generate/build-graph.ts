import { usageError } from "../../../lib/base/errors";
import { flagOf } from "../../base/input-options";
import { buildCliques } from "./cliques";
import { checkRange, type SyntheticGraph } from "./graph";
import { type GenerateOptions, GRAPH_KINDS, type GraphKind, type ShapeOptions } from "./options";
import { Purpose, Random } from "./random";
import { buildClusters, buildRandom, buildRmat } from "./random-graphs";
import { buildChain, buildGrid, buildHub } from "./regular-graphs";

const BUILDERS: Record<GraphKind, (options: ShapeOptions, random: Random) => SyntheticGraph> = {
  random: buildRandom,
  chain: buildChain,
  clusters: buildClusters,
  grid: buildGrid,
  hub: buildHub,
  rmat: buildRmat,
  cliques: buildCliques,
};

/** The graph that the options describe, or a usage error. */
export function buildGraph({ kind, shape, seed }: GenerateOptions): SyntheticGraph {
  const own = Object.keys(GRAPH_KINDS[kind]);
  const foreign = Object.keys(shape).find((name) => !own.includes(name));
  if (foreign !== undefined) {
    const remedy = `Its options are ${own.map((name) => flagOf(name)).join(", ")}.`;
    throw usageError(`${flagOf(foreign)} does not apply to ${kind}. ${remedy}`);
  }
  const graph = BUILDERS[kind]({ ...GRAPH_KINDS[kind], ...shape } as ShapeOptions, new Random(seed, Purpose.shape));
  checkRange("the number of nodes", graph.nodes, 0);
  return graph;
}
