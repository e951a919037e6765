import { type Bench, passes, type Suite, scaled } from "../bench";
import { provideGraph, RMAT, rmat } from "../graphs";
import { COST_HEADS, canPinCores, costCells, type Entrant, enterCcf, pinCores, race } from "../race";
import { abbreviate, formatRatio, printHead, printRow } from "../table";

/** Edges, by R-MAT's scale. */
const SIZES: [number, number][] = [
  [17, 1e6],
  [20, 10e6],
  [23, 100e6],
];

async function compareSizes(bench: Bench): Promise<void> {
  printHead(["Graph", "Path"], ["Nodes", "Jobs", ...COST_HEADS, "Time against a tenth"]);
  let before = new Map<string, number>();
  for (const [scale, fullEdges] of SIZES) {
    const edges = scaled(fullEdges, bench);
    const graph = `${abbreviate(edges)} edges`;
    const entrants: Entrant[] = [];
    if (passes(graph, bench.graph)) {
      const file = await provideGraph(rmat(scale, fullEdges, bench), bench);
      entrants.push(enterCcf("in memory", file), enterCcf("in rounds", file, "--local-limit", Math.ceil(edges / 100)));
    }
    const results = await race(
      entrants.filter(({ name }) => passes(name, bench.peer)),
      bench,
    );
    for (const result of results) {
      const { name, summary, seconds } = result;
      printRow(
        graph,
        name,
        summary?.nodes,
        summary?.jobs.length,
        ...costCells(result),
        formatRatio(seconds, before.get(name)),
      );
    }
    before = new Map(results.map(({ name, seconds }) => [name, seconds]));
  }
}

async function compareCores(bench: Bench): Promise<void> {
  if (!canPinCores()) return;
  printHead(["Graph", "Cores"], [...COST_HEADS, "Speed against 1 core"]);
  const graphs: [string, string][] = [
    [`${abbreviate(scaled(69e6, bench))} edges`, RMAT.large(bench)],
    [`${abbreviate(scaled(10e6, bench))} string edges`, `${RMAT.medium(bench)} --ids hex`],
  ];
  for (const [graph, recipe] of graphs.filter(([name]) => passes(name, bench.graph))) {
    const file = await provideGraph(recipe, bench);
    const results = await race([pinCores(enterCcf("1 core", file), 1), pinCores(enterCcf("2 cores", file), 2)], bench);
    for (const result of results) {
      printRow(graph, result.name, ...costCells(result), formatRatio(results[0].seconds, result.seconds));
    }
  }
}

export const growth: Suite = {
  about: "How `auto` grows on R-MAT graphs. Rounds are forced by a `--local-limit` of a hundredth of the edges.",
  async run(bench: Bench): Promise<void> {
    await compareSizes(bench);
    await compareCores(bench);
  },
};
