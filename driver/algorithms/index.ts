import type { AlgorithmName } from "../base/run-options";
import type { Algorithm } from "./answer";
import { solveByAuto } from "./auto";
import { solveByCcMr } from "./cc-mr";
import { solveByCcf } from "./ccf";
import { solveByLabelProp } from "./label-prop";
import { solveByStar } from "./star";

export const ALGORITHM_LOOPS: Record<AlgorithmName, Algorithm> = {
  auto: solveByAuto,
  ccf: (chain, source) => solveByCcf(chain, source, { reducer: "iterate-reducer", shuffle: "secondary" }),
  "ccf-basic": (chain, source) => solveByCcf(chain, source, { reducer: "iterate-basic-reducer", shuffle: "by-node" }),
  star: solveByStar,
  "label-prop": solveByLabelProp,
  "cc-mr": solveByCcMr,
};
