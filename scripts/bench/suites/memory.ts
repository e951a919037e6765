import { MiB } from "../../../lib/base/bytes";
import { type Bench, passes, type Suite, scaled } from "../bench";
import { provideGraph, type Recipe } from "../graphs";
import { COST_HEADS, costCells, enterCcf, race } from "../race";
import { abbreviate, formatMiB, formatRatio, printHead, printRow } from "../table";

const LIMIT: number = 512 * MiB;

async function run(bench: Bench): Promise<void> {
  const [m10, m20, m50, m100] = [10e6, 20e6, 50e6, 100e6].map((count) => scaled(count, bench));
  const cases: [string, Recipe, number?][] = [
    [`chain of ${abbreviate(m10)} nodes`, `chain --nodes ${m10} --shuffle-lines`, LIMIT],
    [`chain of ${abbreviate(m10)} 64-bit IDs`, `chain --nodes ${m10} --shuffle-ids --shuffle-lines --ids int64`, LIMIT],
    [`${abbreviate(m20)} string IDs`, `chain --nodes ${m20} --shuffle-ids --shuffle-lines --ids hex`],
    [
      `${abbreviate(m100)} edges over ${abbreviate(m50)} 64-bit IDs`,
      `random --nodes ${m50} --edges ${m100} --ids int64`,
      LIMIT,
    ],
  ];
  const figures = [
    "Nodes",
    "Components",
    "Jobs",
    "`--memory` MiB",
    ...COST_HEADS,
    "Unshared MiB",
    "Peak against limit",
  ];
  printHead(["Graph"], figures);
  for (const [name, recipe, limit] of cases.filter(([name]) => passes(name, bench.graph))) {
    const file = await provideGraph(recipe, bench);
    const entrant = enterCcf(name, file, ...(limit ? ["--memory", limit] : []));
    // With no limit the same graph stays in memory, which is quick, and checks the rounds.
    const entrants = limit ? [enterCcf("in memory", file), entrant] : [entrant];
    for (const result of await race(entrants, { ...bench, runs: 1 })) {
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
      );
    }
  }
}

export const memory: Suite = {
  about: "Large graphs in shuffled lines. The unshared peak counts the files that processes share, such as Node, once.",
  run,
};
