// The other tools, each from the same file to a file of labels. Their programs are in peers/.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { messageOf } from "../../lib/base/errors";
import { type Bench, passes, tell } from "./bench";
import { installJar, installProgram, installPython, JARS, listVersions, PYTHON } from "./install";
import type { LabelDigest } from "./labels";
import { measure } from "./measure";
import { COST_HEADS, checkComponents, checkLabels, costCells, type Entrant, enterCcf, LABELS, race } from "./race";
import { formatRatio, printHead, printRow } from "./table";

export interface Input {
  file: string;
  ids: "integer" | "text";
  /** For a tool that sizes its table in advance. */
  mostNodes?: number;
}

export interface Peer {
  name: string;
  /** Installs what is missing. Rejects if that cannot be done. */
  enter(input: Input, bench: Bench): Promise<Omit<Entrant, "name">>;
}

function runPython(script: string, file: string, ...args: string[]): Omit<Entrant, "name"> {
  return { argv: [PYTHON, join(__dirname, "peers", script), file, LABELS, ...args], check: checkComponents };
}

export function definePython(
  name: string,
  script: string,
  packages: string[],
  check: Entrant["check"] = checkComponents,
): Peer {
  async function enter({ file, ids }: Input, bench: Bench): Promise<Omit<Entrant, "name">> {
    await installPython(packages, bench);
    return { ...runPython(script, file, ids), check };
  }
  return { name, enter };
}

const GRAPHFRAMES_VERSION = "0.11.0";

function defineGraphFrames(name: string, algorithm: string): Peer {
  async function enter({ file }: Input, bench: Bench): Promise<Omit<Entrant, "name">> {
    await installPython(
      ["pyspark==3.5.*", "numpy", "typing_extensions", `graphframes-py==${GRAPHFRAMES_VERSION}`],
      bench,
    );
    for (const jar of ["graphframes", "graphframes-graphx"]) {
      await installJar(`io.graphframes:${jar}-spark3_2.12:${GRAPHFRAMES_VERSION}`, bench);
    }
    return runPython("graphframes_spark.py", file, algorithm, JARS);
  }
  return { name, enter };
}

function requireGap({ gap }: Bench): string {
  if (gap === undefined || !existsSync(gap)) throw new Error("build its cc, and give that with --gap");
  return gap;
}

/** GAP writes no labels. It counts components if asked, which takes time, and so is left to a run of its own. */
function runGap(file: string, bench: Bench): Omit<Entrant, "name"> {
  const argv = [requireGap(bench), "-n", "1", "-s", "-f", file];
  async function check(folder: string): Promise<LabelDigest> {
    await measure({ argv: [...argv, "-a"], stdout: "counts" }, folder, bench);
    const text = readFileSync(join(folder, "counts"), "utf8");
    const find = (pattern: RegExp): number => Number(pattern.exec(text)?.[1]);
    return { merges: find(/has (\d+) nodes/) - find(/are (\d+) components/), largest: find(/clusters\n\d+:(\d+)/) };
  }
  return { argv, check };
}

async function runGapOnItsFormat({ file }: Input, bench: Bench): Promise<Omit<Entrant, "name">> {
  const converted = join(bench.scratch, "graph.sg");
  const converter = join(requireGap(bench), "..", "converter");
  await measure({ argv: [converter, "-s", "-f", file, "-b", converted] }, bench.scratch, bench);
  return runGap(converted, bench);
}

async function runYardstick({ file, mostNodes = 0 }: Input, bench: Bench): Promise<Omit<Entrant, "name">> {
  const program = await installProgram(join(__dirname, "peers", "yardstick.cpp"), bench);
  return { argv: [program, file, LABELS, String(Math.ceil(mostNodes))], check: checkLabels };
}

export const PEERS = {
  yardstick: { name: "C++ yardstick", enter: runYardstick },
  fastdsu: definePython("polars + fastdsu", "polars_fastdsu.py", ["polars>=2.2", "pyarrow", "fastdsu"], checkLabels),
  gap: { name: "GAP Afforest (writes no labels)", enter: async ({ file }, bench) => runGap(file, bench) },
  gapBinary: { name: "GAP Afforest, from its binary format (writes no labels)", enter: runGapOnItsFormat },
  scipy: definePython("polars + scipy", "polars_scipy.py", ["polars>=2.2", "scipy"]),
  splink: definePython("Splink on DuckDB", "splink_duckdb.py", ["splink>=5"]),
  python: definePython("plain Python", "plain_python.py", []),
  graphFrames: defineGraphFrames("GraphFrames on Spark", "two_phase"),
  graphX: defineGraphFrames("GraphX mode of the same", "graphx"),
  wc: { name: "wc -l", enter: async ({ file }) => ({ argv: ["wc", "-l", file] }) },
  node: { name: "Node, doing nothing", enter: async () => ({ argv: [process.execPath, "-e", "0"] }) },
} satisfies Record<string, Peer>;

export function printPeersHead(): void {
  printHead(["Graph", "Tool"], [...COST_HEADS, "Time against ccf"]);
}

/** Those of the peers that are wanted and can be had. Each that cannot gets a row that says so. */
export async function enterPeers(graph: string, input: Input, peers: Peer[], bench: Bench): Promise<Entrant[]> {
  const entrants: Entrant[] = [];
  for (const { name, enter } of peers.filter((peer) => passes(peer.name, bench.peer))) {
    try {
      entrants.push({ name, ...(await enter(input, bench)) });
    } catch (error) {
      bench.signal.throwIfAborted();
      tell(`skipping ${name}: ${messageOf(error)}`);
      printRow(graph, name, "skipped", "", "", "");
    }
  }
  return entrants;
}

/** Races `ccf run` against the peers, and prints a row for each. */
export async function racePeers(graph: string, input: Input, peers: Peer[], bench: Bench): Promise<void> {
  const results = await race([enterCcf("ccf", input.file), ...(await enterPeers(graph, input, peers, bench))], bench);
  const base = results.find(({ name }) => name === "ccf")?.seconds;
  for (const result of results) printRow(graph, result.name, ...costCells(result), formatRatio(result.seconds, base));
}

export function printPeerVersions(): void {
  const versions = listVersions([
    "polars",
    "pyarrow",
    "fastdsu",
    "scipy",
    "splink",
    "duckdb",
    "pyspark",
    "graphframes_py",
  ]);
  if (versions.length > 0) console.log(`\nInstalled: ${versions.join(", ")}.`);
}
