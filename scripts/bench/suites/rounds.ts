import type { Summary } from "../../../driver/base/summary";
import { type Bench, passes, type Suite, scaled } from "../bench";
import { provideGraph, type Recipe } from "../graphs";
import { enterCcf, race } from "../race";
import { abbreviate, formatFigure, printHead, printRow } from "../table";

interface Case {
  name: string;
  recipe: Recipe;
  reducers: number;
  localLimit: number;
  /** CCF's pairs grow quadratically on it. */
  defeatsCcf?: boolean;
}

function listCases(bench: Bench): Case[] {
  const nodes = scaled(2 ** 18, bench);
  const neighbours = scaled(10e6, bench);
  // As many reducers as it takes to give each about a local limit of nodes.
  const limits = { reducers: Math.max(3, scaled(127, bench)), localLimit: Math.min(2048, Math.ceil(nodes / 8)) };
  const shuffled = "--shuffle-ids --shuffle-lines";
  const shapes: [string, Recipe, boolean?][] = [
    ["R-MAT, 8 edges a node", `rmat --scale ${Math.ceil(Math.log2(nodes))} --shuffle-ids`],
    ["random, 3 edges a node", `random --nodes ${nodes}`],
    ["many small components", `cliques --groups ${Math.ceil(nodes / 3.5)} --overlap 0 --format edges ${shuffled}`],
    ["one hub", `hub --nodes ${nodes} ${shuffled}`],
    ["grid, IDs in order", `grid --width ${Math.ceil(Math.sqrt(nodes))} --shuffle-lines`, true],
    ["chain, IDs shuffled", `chain --nodes ${nodes} ${shuffled}`],
    ["chain, IDs in order", `chain --nodes ${nodes} --shuffle-lines`, true],
  ];
  return [
    ...shapes.map(([name, recipe, defeatsCcf]) => ({ name, recipe, defeatsCcf, ...limits })),
    {
      name: `${abbreviate(neighbours)} neighbours of one node`,
      recipe: `hub --nodes ${neighbours + 1} ${shuffled}`,
      reducers: 13,
      localLimit: Math.ceil(neighbours / 100),
    },
  ];
}

function describeJobs({ jobs, edges, seconds }: Summary, reducers: number): (string | number)[] {
  const shuffles = jobs.map((job) => job.shuffledRecords);
  const total = shuffles.reduce((sum, records) => sum + records, 0);
  const busiest = Math.max(0, ...jobs.map((job) => job.maxReducerRecords ?? 0));
  const bytes = jobs.reduce((sum, job) => sum + (job.shuffledBytes ?? 0), 0);
  const figures = [
    total / edges,
    bytes / edges,
    Math.max(0, ...shuffles) / edges,
    busiest / (edges / reducers),
    seconds,
  ];
  return [edges, reducers, jobs.length, ...figures.map(formatFigure)];
}

async function run(bench: Bench): Promise<void> {
  const figures = ["Pairs an edge", "Bytes an edge", "In the largest job", "Busiest reducer", "Seconds"];
  printHead(["Graph", "Algorithm"], ["Edges", "Reducers", "Jobs", ...figures]);
  const algorithms = ["auto", "star", "ccf"].filter((name) => passes(name, bench.peer ?? ["auto"]));
  for (const { name, recipe, reducers, localLimit, defeatsCcf } of listCases(bench)) {
    if (!passes(name, bench.graph)) continue;
    const file = await provideGraph(recipe, bench);
    const limits = ["--reducers", reducers, "--local-limit", localLimit];
    const entrants = algorithms
      .filter((algorithm) => !(defeatsCcf && algorithm === "ccf"))
      .map((algorithm) => enterCcf(algorithm, file, "--algorithm", algorithm, ...limits));
    for (const result of await race([enterCcf("in memory", file), ...entrants], { ...bench, runs: 1 })) {
      if (result.summary && algorithms.includes(result.name)) {
        printRow(name, result.name, ...describeJobs(result.summary, reducers));
      }
    }
  }
}

export const rounds: Suite = {
  about:
    "Jobs and shuffled records with tiny tables, as on a graph far larger than a task's memory. The busiest reducer " +
    "is against edges ÷ reducers. `--peer star` and `--peer ccf` choose other algorithms.",
  run,
};
