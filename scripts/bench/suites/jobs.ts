import { MiB } from "../../../lib/base/bytes";
import { type Bench, passes, type Suite, scaled } from "../bench";
import { identities, provideGraph, type Recipe, RMAT } from "../graphs";
import { type Env, inLocalMode, ON_HADOOP } from "../local-mode";
import { COST_HEADS, costCells, enterCcf, race } from "../race";
import { formatFigure, printHead, printRow } from "../table";

function listGraphs(bench: Bench): [string, Recipe][] {
  return [
    ["identities, 64-bit", identities("int64", bench)],
    ["identities, UUIDs", identities("uuid", bench)],
    ["R-MAT", RMAT.medium(bench)],
    ["random, 64-bit", `random --nodes ${scaled(5e6, bench)} --edges ${scaled(10e6, bench)} --ids int64`],
  ];
}

async function raceGraphs(runner: string, flags: string[], env: Env | undefined, bench: Bench): Promise<void> {
  printHead(["Graph", "Runner"], ["Jobs", "Pairs shuffled", "MiB shuffled", ...COST_HEADS]);
  for (const [name, recipe] of listGraphs(bench).filter(([name]) => passes(name, bench.graph))) {
    const file = await provideGraph(recipe, bench);
    const inRounds = { ...enterCcf(runner, file, ...flags, "--local-limit", scaled(400_000, bench)), env };
    const results = await race([{ ...enterCcf("in memory", file), runs: 1 }, inRounds], bench);
    for (const result of results.filter(({ name }) => name === runner)) {
      const jobs = result.summary?.jobs ?? [];
      const pairs = jobs.reduce((sum, job) => sum + job.shuffledRecords, 0);
      const bytes = jobs.reduce((sum, job) => sum + (job.shuffledBytes ?? 0), 0);
      printRow(name, runner, jobs.length, pairs, formatFigure(bytes / MiB), ...costCells(result));
    }
  }
}

async function run(bench: Bench): Promise<void> {
  if (passes("local", bench.peer)) await raceGraphs("local", [], undefined, bench);
  if (passes("hadoop", bench.peer)) await inLocalMode(bench, (env) => raceGraphs("hadoop", ON_HADOOP, env, bench));
}

export const jobs: Suite = {
  about:
    "The rounds of `auto` on 10 million edges, forced by `--local-limit 400000`. `--peer local` chooses the local " +
    "runner, and `--peer hadoop` Hadoop's local mode, 2 tasks at a time.",
  run,
};
