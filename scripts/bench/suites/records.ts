import { join } from "node:path";
import { MiB } from "../../../lib/base/bytes";
import { type Bench, complain, passes, type Suite, scaled } from "../bench";
import { definePython, enterPeers, printPeerVersions } from "../entrants";
import { cacheOutput, identities, provideCustomers, provideFiltered, provideGraph, type Recipe, RMAT } from "../graphs";
import { digestLabels, type LabelDigest } from "../labels";
import { measure } from "../measure";
import { COST_HEADS, checkLabels, costCells, type Entrant, enterCcf, LABELS, type Result, race } from "../race";
import { abbreviate, formatRatio, printHead, printRow } from "../table";

const LINK_ON: string[] = ["--id", "customer_id", "--link-on", "email,phone/mobile,name+born"];
const EXACTLY: string[] = LINK_ON.with(-1, "email:exact,phone/mobile:exact,name:exact+born:exact");
/** Puts an accent in each name, of a letter that Latin-1 lacks. */
const ADD_ACCENTS = 'BEGIN { FS = OFS = "," } NR > 1 { $2 = $2 "ő" } 1';
/** Each record with each of its values, as a user would write them without `--link-on`. */
const TO_PAIRS = `NR > 1 { n = 0
  if ($4 != "") { print $1 "\\te:" $4; n++ }
  for (i = 5; i <= 6; i++) if ($i != "") { print $1 "\\tp:" $i; n++ }
  if ($3 != "") { print $1 "\\tn:" $2 "+" $3; n++ }
  if (n == 0) print $1 "\\t" $1 }`;
/** Scores of 16 digits, spread evenly. */
const ADD_SCORE = '{ printf "%s\\t%.16f\\n", $0, (NR * 7919 % 10007) / 10007 }';
const THRESHOLDS: number[] = [0.1, 0.3, 0.5, 0.7, 0.8, 0.9, 0.95, 0.99];
const SCORE: string[] = ["--columns", "1,2", "--score", "3"];
const LIMIT: number = 256 * MiB;

const unchecked = (entrant: Entrant): Entrant => ({ ...entrant, check: undefined });

function printResults(input: string, results: Result[], base: string): void {
  const seconds = results.find(({ name }) => name === base)?.seconds;
  printHead(["Input", "Run"], [...COST_HEADS, `Time against ${base}`]);
  for (const result of results)
    printRow(input, result.name, ...costCells(result), formatRatio(result.seconds, seconds));
}

async function raceCustomers(bench: Bench): Promise<void> {
  const count = scaled(5e6, bench);
  const file = await provideCustomers(count, bench);
  const toPairs = async () => ({ argv: ["awk", "-F,", TO_PAIRS, file] });
  const pairs = await cacheOutput(`customers-${count}.tsv`, toPairs, bench);
  const addAccents = async () => ({ argv: ["awk", ADD_ACCENTS, file] });
  const accented = await cacheOutput(`customers-${count}-accents.csv`, addAccents, bench);
  const peer = definePython(
    "polars + fastdsu",
    "polars_records.py",
    ["polars>=2.2", "pyarrow", "fastdsu"],
    checkLabels,
  );
  const input = `${abbreviate(count)} customers`;
  const entrants = [
    enterCcf("--link-on", file, ...LINK_ON),
    enterCcf("--link-on, every name with an accent", accented, ...LINK_ON),
    { ...enterCcf("--link-on, all :exact", file, ...EXACTLY), skipsBaseline: true },
    // Its values get rows too.
    unchecked(enterCcf("the same links as pairs", pairs, "--sep", "\t")),
    enterCcf("--link-on --max-degree 50", file, ...LINK_ON, "--max-degree", 50),
    ...(await enterPeers(input, { file, ids: "text" }, [peer], bench)),
  ];
  printResults(input, await race(entrants, bench), "--link-on");
}

async function raceDegrees(bench: Bench): Promise<void> {
  const graphs: [string, Recipe, number][] = [
    ["identity graph, uuid", identities("uuid", bench), 4],
    ["identity graph, int64", identities("int64", bench), 4],
    ["R-MAT, 10M edges", RMAT.medium(bench), 50],
  ];
  for (const [name, recipe, limit] of graphs) {
    const file = await provideGraph(recipe, bench);
    const entrants = [enterCcf("no limit", file), enterCcf(`--max-degree ${limit}`, file, "--max-degree", limit)];
    printResults(name, await race(entrants.map(unchecked), bench), "no limit");
  }
}

/** Two records share each phone, and all share one email. */
async function raceSharedValue(bench: Bench): Promise<void> {
  const count = scaled(10e6, bench);
  const rows = `BEGIN { print "id,email,phone"; for (i = 0; i < ${count}; i++) printf "customer-%012d,none,p%d\\n", i, i / 2 }`;
  const file = await cacheOutput(`one-email-${count}.csv`, async () => ({ argv: ["awk", rows] }), bench);
  const flags = ["--id", "id", "--link-on", "email,phone", "--memory", LIMIT];
  const entrants = [
    enterCcf("no limit", file, ...flags),
    enterCcf("--max-degree 50", file, ...flags, "--max-degree", 50),
  ];
  const results = await race(entrants.map(unchecked), bench);
  const largest = results.map(({ summary }) => summary?.largestComponent).join();
  if (largest !== `${count},2`) complain(`the largest components have ${largest} records`);
  printResults(`${abbreviate(count)} records with one email, --memory ${LIMIT / MiB}M`, results, "no limit");
}

/** Of the labels at every threshold. */
async function digestColumns(folder: string, bench: Bench): Promise<LabelDigest> {
  const all = { merges: 0, largest: 0, members: 0 };
  for (const column of THRESHOLDS.keys()) {
    await measure({ argv: ["cut", "-f", `1,${column + 2}`, LABELS], stdout: "column" }, folder, bench);
    const { merges = 0, largest = 0, members = 0 } = digestLabels(join(folder, "column"));
    all.merges += merges;
    all.largest = Math.max(all.largest, largest);
    all.members = (Math.imul(all.members, 31) + members) | 0;
  }
  return all;
}

function provideScored(ids: string, factor: number, bench: Bench): Promise<string> {
  return provideFiltered(identities(ids, bench, factor), "scored.tsv", ["awk", ADD_SCORE], bench);
}

async function raceThresholds(bench: Bench): Promise<void> {
  for (const ids of ["uuid", "int64"]) {
    const file = await provideScored(ids, 1, bench);
    const entrants = [
      enterCcf("--min-score 0.5", file, ...SCORE, "--min-score", 0.5),
      enterCcf("8 thresholds", file, ...SCORE, "--thresholds", THRESHOLDS.join()),
    ];
    printResults(`scored identity graph, ${ids}`, await race(entrants.map(unchecked), bench), "--min-score 0.5");
  }
}

async function raceSplink(bench: Bench): Promise<void> {
  const input = "a fiftieth of that graph, uuid";
  const file = await provideScored("uuid", 1 / 50, bench);
  const check = (folder: string): Promise<LabelDigest> => digestColumns(folder, bench);
  const peer = definePython("Splink on DuckDB", "splink_thresholds.py", ["splink>=5"], check);
  const peers = await enterPeers(input, { file, ids: "text" }, [peer], bench);
  const entrants = [
    { ...enterCcf("8 thresholds", file, ...SCORE, "--thresholds", THRESHOLDS.join()), check },
    ...peers.map((entrant): Entrant => ({ ...entrant, argv: entrant.argv.with(-1, THRESHOLDS.join()) })),
  ];
  printResults(input, await race(entrants, bench), "8 thresholds");
}

const PARTS: Record<string, (bench: Bench) => Promise<void>> = {
  customers: raceCustomers,
  degrees: raceDegrees,
  email: raceSharedValue,
  thresholds: raceThresholds,
  splink: raceSplink,
};

export const records: Suite = {
  about:
    "Records, hubs and thresholds, against the same work without them and against other tools. " +
    `\`--graph\` chooses among ${Object.keys(PARTS).join(", ")}.`,
  async run(bench: Bench): Promise<void> {
    for (const [name, part] of Object.entries(PARTS)) if (passes(name, bench.graph)) await part(bench);
    printPeerVersions();
  },
};
