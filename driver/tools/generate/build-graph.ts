import { CcfError, Exit } from "../../../lib/base/errors";
import { buildCliques } from "./cliques";
import { checkRange, type Graph } from "./graph";
import { type GenerateOptions, KINDS, type Kind, type ShapeOptions } from "./options";
import { Purpose, Random } from "./random";
import { buildClusters, buildRandom, buildRmat } from "./random-graphs";
import { buildChain, buildGrid, buildHub } from "./regular-graphs";

const BUILDERS: Record<Kind, (options: ShapeOptions, random: Random) => Graph> = {
  random: buildRandom,
  chain: buildChain,
  clusters: buildClusters,
  grid: buildGrid,
  hub: buildHub,
  rmat: buildRmat,
  cliques: buildCliques,
};

function spellFlag(name: string): string {
  return `--${name.replace(/[A-Z]/g, "-$&").toLowerCase()}`;
}

/** The graph that the options describe, or a usage error. */
export function buildGraph({ kind, shape, seed }: GenerateOptions): Graph {
  const own = Object.keys(KINDS[kind]);
  const foreign = Object.keys(shape).find((name) => !own.includes(name));
  if (foreign !== undefined) {
    const remedy = `Its options are ${own.map(spellFlag).join(", ")}.`;
    throw new CcfError(Exit.usage, `${spellFlag(foreign)} does not apply to ${kind}. ${remedy}`);
  }
  const graph = BUILDERS[kind]({ ...KINDS[kind], ...shape } as ShapeOptions, new Random(seed, Purpose.shape));
  checkRange("the number of nodes", graph.nodes, 0);
  return graph;
}
