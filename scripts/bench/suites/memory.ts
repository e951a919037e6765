import { MiB } from "../../../lib/base/bytes";
import { type Bench, passes, type Suite, scaled } from "../bench";
import { provideGraph, type Recipe } from "../graphs";
import { COST_HEADS, costCells, enterCcf, race } from "../race";
import { abbreviate, formatMiB, formatRatio, printHead, printRow } from "../table";

const LIMIT: number = 512 * MiB;

async function run(bench: Bench): Promise<void> {
  const [m10, m20] = [10e6, 20e6].map((count) => scaled(count, bench));
  const cases: [string, Recipe, number?][] = [
    [`chain of ${abbreviate(m10)} nodes`, `chain --nodes ${m10} --shuffle-lines`, LIMIT],
    [`chain of ${abbreviate(m10)} 64-bit IDs`, `chain --nodes ${m10} --shuffle-ids --shuffle-lines --ids int64`, LIMIT],
    [`${abbreviate(m20)} string IDs`, `chain --nodes ${m20} --shuffle-ids --shuffle-lines --ids hex`],
  ];
  const figures = [
    "Nodes",
    "Components",
    "Jobs",
    "`--memory` MiB",
    ...COST_HEADS,
    "Unshared MiB",
    "Peak against limit",
    "Time against default",
  ];
  printHead(["Graph"], figures);
  for (const [name, recipe, limit] of cases.filter(([name]) => passes(name, bench.graph))) {
    const file = await provideGraph(recipe, bench);
    const entrant = enterCcf(name, file, ...(limit ? ["--memory", limit] : []));
    // With no limit the same graph stays in memory, which is quick, and checks the limited run.
    const entrants = limit ? [enterCcf("in memory", file), entrant] : [entrant];
    const results = await race(entrants, { ...bench, runs: 1 });
    const base = results.find((result) => result.name === "in memory")?.seconds;
    for (const result of results) {
      const { nodes, components, jobs } = result.summary ?? {};
      const ownLimit = result.name === name ? limit : undefined;
      const peaks = [formatMiB(result.unshared), formatRatio(result.resident, ownLimit)];
      printRow(
        name,
        nodes,
        components,
        jobs?.length,
        ownLimit ? ownLimit / MiB : "default",
        ...costCells(result),
        ...peaks,
        formatRatio(result.seconds, base),
      );
    }
  }
}

export const memory: Suite = {
  about: "Large graphs in shuffled lines. The unshared peak counts the files that processes share, such as Node, once.",
  run,
};
