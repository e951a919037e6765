import { type Bench, passes, type Suite } from "../bench";
import { enterPeers, type Input, PEERS, printPeerVersions } from "../entrants";
import { identities, provideFiltered, provideGraph, provideParquet } from "../graphs";
import { COST_HEADS, checkParquet, costCells, type Entrant, enterCcf, race } from "../race";
import { formatRatio, printHead, printRow } from "../table";

const GRAPHS: [name: string, form: string, ids: Input["ids"]][] = [
  ["UUIDs", "uuid", "text"],
  ["64-bit integers", "int64", "integer"],
];
const TEXT = "text to text";
const SNAPPY = "Snappy Parquet to Parquet";
const ZSTD = "zstd Parquet to Parquet";
const JSON_LINES = "JSON Lines to text";

function toJsonLines(ids: Input["ids"]): string[] {
  const value = ids === "text" ? '\\"%s\\"' : "%s";
  return ["awk", `{ printf "{\\"src\\":${value},\\"dst\\":${value}}\\n", $1, $2 }`];
}

async function raceGraph([graph, form, ids]: (typeof GRAPHS)[number], bench: Bench): Promise<void> {
  const recipe = identities(form, bench);
  const file = await provideParquet(recipe, ids, "snappy", bench);
  const ofParquet = [
    enterCcf(SNAPPY, file, "--write-as", "parquet"),
    ...(await enterPeers(graph, { file, ids }, [PEERS.fastdsu], bench)),
    ...(passes(ZSTD, bench.peer)
      ? [enterCcf(ZSTD, await provideParquet(recipe, ids, "zstd", bench), "--write-as", "parquet")]
      : []),
  ];
  const entrants = [
    enterCcf(TEXT, await provideGraph(recipe, bench)),
    ...ofParquet.map((entrant: Entrant): Entrant => ({ ...entrant, check: (folder) => checkParquet(folder, bench) })),
  ];
  if (passes(JSON_LINES, bench.peer))
    entrants.push(enterCcf(JSON_LINES, await provideFiltered(recipe, "jsonl", toJsonLines(ids), bench)));
  const results = await race(entrants, bench);
  const bases = [TEXT, SNAPPY].map((base) => results.find(({ name }) => name === base)?.seconds);
  for (const result of results)
    printRow(graph, result.name, ...costCells(result), ...bases.map((base) => formatRatio(result.seconds, base)));
}

async function run(bench: Bench): Promise<void> {
  printHead(["Graph", "Run"], [...COST_HEADS, "Time against text", "Time against Snappy"]);
  for (const graph of GRAPHS.filter(([name]) => passes(name, bench.graph))) await raceGraph(graph, bench);
  printPeerVersions();
}

export const parquet: Suite = {
  about:
    "The identity graphs as Parquet and as JSON Lines. pyarrow writes the files, and polars + fastdsu goes from the " +
    "Snappy one to Snappy Parquet. Text and Snappy run whatever `--peer` says.",
  run,
};
