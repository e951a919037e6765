// The rows of the suite `width` for steps as jobs on Hadoop, and for the rounds.
import { type Bench, scaled } from "../bench";
import { type Env, ON_HADOOP } from "../local-mode";
import { INPUTS, identityGraph, type Provider } from "./inputs";
import { changing, type Enter, labelling, printing, type Work } from "./work";

const { plain, scored } = INPUTS;

function limitTo(pairs: number): [string, Provider] {
  return ["--local-limit", async (bench: Bench): Promise<string> => String(scaled(pairs, bench))];
}

export const ROUNDS: Work[] = [{ name: "local rounds", enter: labelling(plain, ...limitTo(200_000)), mostTime: 0.5 }];

/** `env` selects Hadoop's local mode. */
export function listHadoopWork(env: Env): Work[] {
  const compare = (name: string, enter: Enter, mostTime: number): Work => ({
    name,
    enter: changing(enter, { env, skipsBaseline: true }),
    reference: { name: "a plain run", enter: changing(labelling(plain, ...ON_HADOOP), { env, check: undefined }) },
    mostTime,
  });
  const rounds = labelling(identityGraph("int64"), ...ON_HADOOP, ...limitTo(400_000));
  return [
    { name: "a plain run", enter: changing(labelling(plain, ...ON_HADOOP), { env }) },
    compare("--omit-roots", labelling(plain, ...ON_HADOOP, "--omit-roots"), 1.15),
    compare("groups", printing("run", plain, ...ON_HADOOP, "--output-format", "groups"), 1.7),
    compare("--max-degree", labelling(plain, ...ON_HADOOP, "--max-degree", "4"), 2.2),
    compare("--thresholds", printing("run", scored, ...ON_HADOOP, "--score", "p", "--thresholds", "0.5,0.9,0.99"), 4.5),
    { name: "rounds", enter: changing(rounds, { env }), mostTime: 0.67 },
  ];
}
