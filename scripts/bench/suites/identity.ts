import { availableParallelism, devNull } from "node:os";
import { join } from "node:path";
import { MiB } from "../../../lib/base/bytes";
import { countOf } from "../../../lib/base/text";
import { type Bench, passes, type Suite, scaled, withFolder } from "../bench";
import { enterPeers, type Input, PEERS, printPeerVersions } from "../entrants";
import { IDENTITY_GROUPS, identities, provideGraph } from "../graphs";
import { ccf, measure } from "../measure";
import { COST_HEADS, canPinCores, costCells, type Entrant, enterCcf, LABELS, pinCores, race } from "../race";
import { abbreviate, formatRatio, printHead, printRow } from "../table";

const GRAPHS: [name: string, form: string, ids: Input["ids"]][] = [
  ["UUIDs", "uuid", "text"],
  ["64-bit integers", "int64", "integer"],
  ["dense integers", "integer", "integer"],
];

/** `ccf verify`, on labels that are made first, in `folder`. */
async function enterVerify(file: string, folder: string, bench: Bench): Promise<Entrant> {
  await measure(enterCcf("", file), folder, bench);
  return { name: "ccf verify", argv: ccf("verify", file, "--labels", join(folder, LABELS)), stdout: "verdict" };
}

function enterOnCores(file: string, bench: Bench): Entrant[] {
  const wanted = (availableParallelism() > 2 ? [1, 2] : [1])
    .map((cores) => pinCores(enterCcf(`ccf on ${countOf(cores, "core")}`, file), cores))
    .filter(({ name }) => passes(name, bench.peer));
  return wanted.length > 0 && canPinCores() ? wanted : [];
}

async function raceGraph([graph, form, ids]: (typeof GRAPHS)[number], folder: string, bench: Bench): Promise<void> {
  const groups = scaled(IDENTITY_GROUPS, bench);
  const file = await provideGraph(identities(form, bench), bench);
  // A group has 3.3 new IDs on average.
  const input = { file, ids, mostNodes: 3.5 * groups + 1000 };
  const entrants = [
    enterCcf("ccf", file),
    ...(await enterPeers(graph, input, [PEERS.yardstick, PEERS.fastdsu], bench)),
    ...(passes("ccf verify", bench.peer) ? [await enterVerify(file, folder, bench)] : []),
    ...enterOnCores(file, bench),
  ];
  const results = await race(entrants, bench);
  const base = results.find(({ name }) => name === "ccf")?.seconds;
  for (const result of results) {
    const ratios = base ? [formatRatio(result.seconds, base), formatRatio(base, result.seconds)] : [];
    printRow(graph, result.name, ...costCells(result), ...ratios);
  }
}

async function racePastMemory(graph: string, file: string, mebibytes: number, bench: Bench): Promise<void> {
  const flags = ["--memory", `${mebibytes}M`];
  const piped = enterCcf(`${flags.join(" ")}, from a pipe`, "-", ...flags);
  const limited = [
    enterCcf(`${flags.join(" ")}, from a file`, file, ...flags),
    { ...piped, argv: ["sh", "-c", 'cat "$0" | "$@"', file, ...piped.argv] },
  ].filter(({ name }) => passes(name, bench.peer));
  const results = await race([enterCcf("in memory", file), ...limited], bench);
  const base = results.find(({ name }) => name === "in memory");
  printHead(["Past memory", "Run"], [...COST_HEADS, "Peak against limit", "Time against in memory"]);
  for (const result of results) {
    const peak = formatRatio(result.resident, result === base ? undefined : mebibytes * MiB);
    printRow(graph, result.name, ...costCells(result), peak, formatRatio(result.seconds, base?.seconds));
  }
}

async function raceTenTimes(bench: Bench): Promise<void> {
  const entrants: Entrant[] = [];
  for (const factor of [1, 10]) {
    const file = await provideGraph(identities("uuid", bench, factor), bench);
    entrants.push({ ...enterCcf(`${factor}x`, file), stdout: devNull, check: undefined });
  }
  const results = await race(entrants, bench);
  const base = results.find(({ name }) => name === "1x")?.seconds;
  printHead(["UUIDs, output discarded"], ["Edges", "Nodes", ...COST_HEADS, "Time against 1x"]);
  for (const result of results) {
    const { name, summary, seconds } = result;
    printRow(name, summary?.edges, summary?.nodes, ...costCells(result), formatRatio(seconds, base));
  }
}

async function run(bench: Bench): Promise<void> {
  const graphs = GRAPHS.filter(([name]) => passes(name, bench.graph));
  if (graphs.length > 0) printHead(["Graph", "Tool"], [...COST_HEADS, "Time against ccf", "ccf against it"]);
  for (const graph of graphs) await withFolder(bench, (folder) => raceGraph(graph, folder, bench));
  if (passes("256M", bench.graph)) {
    await racePastMemory("UUIDs", await provideGraph(identities("uuid", bench), bench), 256, bench);
  }
  // These two take minutes, and 11 GB of files, so they run only when they are named.
  if (passes("512M", bench.graph ?? [])) {
    const [edges, nodes] = [100e6, 50e6].map((count) => scaled(count, bench));
    const file = await provideGraph(`random --nodes ${nodes} --edges ${edges} --ids int64`, bench);
    await racePastMemory(`${abbreviate(edges)} edges over ${abbreviate(nodes)} 64-bit IDs`, file, 512, bench);
  }
  if (passes("10x", bench.graph ?? [])) await raceTenTimes(bench);
  printPeerVersions();
}

export const identity: Suite = {
  about:
    "Identity graphs: 10 million edges, 13 million IDs and 3 million small components. All tools write the same " +
    "labels. `--graph 512M` and `--graph 10x` run the two large parts.",
  run,
};
