import { linkSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { noteComparison, toBaseline } from "../baseline";
import { type Bench, complain, type Suite, scaled, withFolder } from "../bench";
import { provideFiltered, provideGraph, RMAT, rmat } from "../graphs";
import { agree, digestLabels } from "../labels";
import { ccf, combine, type Measurement, measure } from "../measure";
import { COST_HEADS, costCells } from "../race";
import { formatRatio, printHead, printRow } from "../table";

const STEPS: string[] = ["first, into an empty state", "1% more edges", "nothing new", "`--full`"];

/** Takes one state folder through the steps, and measures each. */
async function runSteps(
  program: string[],
  old: string,
  added: string,
  folder: string,
  bench: Bench,
): Promise<Measurement[]> {
  const refresh = (...flags: string[]): Promise<Measurement> =>
    measure({ argv: [...program, "refresh", "edges", "--state", "state", ...flags] }, folder, bench);
  const current = join(folder, "state", "current");
  mkdirSync(join(folder, "edges"));
  linkSync(old, join(folder, "edges", "day-1.tsv"));
  const first = await refresh();
  linkSync(added, join(folder, "edges", "day-2.tsv"));
  const incremental = await refresh();
  const labels = digestLabels(current);
  const unchanged = await refresh();
  const full = await refresh("--full");
  if (!agree(labels, digestLabels(current))) complain("the incremental and the full refresh give different components");
  return [first, incremental, unchanged, full];
}

async function run(bench: Bench): Promise<void> {
  const old = await provideGraph(RMAT.large(bench), bench);
  // A longer graph of the same seed starts with the same edges, so its end is more of the same.
  const count = scaled(0.69e6, bench);
  const added = await provideFiltered(rmat(23, 69.69e6, bench), "tail", ["tail", "-n", String(count)], bench);
  const programs = [{ argv: ccf() }, toBaseline({ argv: ccf() }, bench) ?? []].flat();
  const series: Measurement[][][] = programs.map(() => []);
  const deadline = performance.now() + 1000 * bench.budget * programs.length;
  do {
    for (const [i, { argv }] of programs.entries()) {
      series[i].push(await withFolder(bench, (folder) => runSteps(argv, old, added, folder, bench)));
    }
  } while (series[0].length < bench.runs && performance.now() < deadline);

  const [costs, baseline] = series.map((own) =>
    STEPS.map((_, step) => ({ runs: own.length, ...combine(own.map((steps) => steps[step])) })),
  );
  printHead(["Refresh"], [...COST_HEADS, "Time against first", "Time against `--full`"]);
  for (const [step, cost] of costs.entries()) {
    const ratios = [costs[0], costs[3]].map((base) => formatRatio(cost.seconds, base.seconds));
    printRow(STEPS[step], ...costCells(cost), ...ratios);
    if (baseline) noteComparison(STEPS[step], cost, baseline[step]);
  }
}

export const refresh: Suite = { about: "`ccf refresh` on the large R-MAT graph, as a new file arrives.", run };
