import type { AlgorithmName } from "../base/run-options";
import type { JobChain } from "../jobs/chain";
import type { JobInput } from "../jobs/job-input";
import type { Algorithm, Answer, Ending } from "./answer";
import { solveByAuto } from "./auto";
import { solveByCcMr } from "./cc-mr";
import { solveByCcf } from "./ccf";
import { solveByLabelProp } from "./label-prop";
import { solveByStar } from "./star";

const ALGORITHM_LOOPS: Record<AlgorithmName, Algorithm> = {
  auto: solveByAuto,
  ccf: (chain, source) => solveByCcf(chain, source, { reducer: "iterate-reducer", shuffle: "secondary" }),
  "ccf-basic": (chain, source) => solveByCcf(chain, source, { reducer: "iterate-basic-reducer", shuffle: "by-node" }),
  star: solveByStar,
  "label-prop": solveByLabelProp,
  "cc-mr": solveByCcMr,
};

/** Runs the algorithm of the chain's options. Steps of the `ending` that no job has applied are the labels' `maps`. */
export async function runAlgorithm(chain: JobChain, source: JobInput, ending: Ending): Promise<Answer> {
  const { algorithm } = chain.config;
  const { labels, ...answer } = await ALGORITHM_LOOPS[algorithm](chain, source, ending);
  return { ...answer, labels: { ...labels, maps: algorithm === "auto" ? labels.maps : ending.after, isKept: true } };
}
