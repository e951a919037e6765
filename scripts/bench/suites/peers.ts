import { type Bench, passes, type Suite, scaled } from "../bench";
import { type Input, PEERS, type Peer, printPeersHead, printPeerVersions, racePeers } from "../entrants";
import { provideGraph, type Recipe, RMAT } from "../graphs";
import { abbreviate } from "../table";

async function run(bench: Bench): Promise<void> {
  const { gap, scipy, splink, graphFrames, graphX, wc } = PEERS;
  const cases: [number, Input["ids"], Recipe, Peer[]][] = [
    [5.1e6, "integer", RMAT.small(bench), [gap, scipy, splink, graphFrames, graphX, wc]],
    [69e6, "integer", RMAT.large(bench), [gap, scipy, splink, wc]],
    [10e6, "text", `${RMAT.medium(bench)} --ids hex`, [scipy, splink, wc]],
  ];
  printPeersHead();
  for (const [edges, ids, recipe, peers] of cases) {
    const name = `${abbreviate(scaled(edges, bench))} ${ids === "text" ? "string " : ""}edges`;
    if (passes(name, bench.graph))
      await racePeers(name, { file: await provideGraph(recipe, bench), ids }, peers, bench);
  }
  printPeerVersions();
}

export const peers: Suite = { about: "Other tools, on R-MAT graphs with shuffled IDs. A string ID has 32 bytes.", run };
