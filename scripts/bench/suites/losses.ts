import { type Bench, passes, type Suite, scaled } from "../bench";
import { PEERS, type Peer, printPeersHead, racePeers } from "../entrants";
import { provideGraph, type Recipe, RMAT, rmat } from "../graphs";
import { abbreviate } from "../table";

async function run(bench: Bench): Promise<void> {
  const { gap, gapBinary, python, scipy, node } = PEERS;
  const cases: [number, Recipe, Peer[]][] = [
    [1e3, rmat(7, 1e3, bench), [gap, python, scipy, node]],
    [1e4, rmat(10, 1e4, bench), [gap, python]],
    [1e5, rmat(14, 1e5, bench), [gap, python]],
    [1e6, rmat(17, 1e6, bench), [gap, python]],
    [5.1e6, RMAT.small(bench), [gapBinary]],
    [69e6, RMAT.large(bench), [gapBinary]],
  ];
  printPeersHead();
  for (const [edges, recipe, peers] of cases) {
    const name = `${abbreviate(scaled(edges, bench))} edges`;
    if (!passes(name, bench.graph)) continue;
    await racePeers(name, { file: await provideGraph(recipe, bench), ids: "integer" }, peers, bench);
  }
}

export const losses: Suite = {
  about: "Where others may win: on tiny files, where start-up is all, and on a graph that is already parsed and built.",
  run,
};
