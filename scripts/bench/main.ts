// `npm run bench`. Tables go to standard output, and all else to standard error.
import { existsSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { Argument, Command, InvalidArgumentError } from "commander";
import { withContext } from "../../driver/commands/context";
import { collect, decimal, wholeNumber } from "../../driver/commands/values";
import { messageOf } from "../../lib/base/errors";
import { describeMachine, resolveTyped } from "../host";
import { printComparisons } from "./baseline";
import { type Bench, type BenchOptions, CACHE, complain, type Suite } from "./bench";
import { installCommit } from "./install";
import { formats } from "./suites/formats";
import { growth } from "./suites/growth";
import { hadoop } from "./suites/hadoop";
import { identity } from "./suites/identity";
import { jobs } from "./suites/jobs";
import { losses } from "./suites/losses";
import { memory } from "./suites/memory";
import { parquet } from "./suites/parquet";
import { peers } from "./suites/peers";
import { records } from "./suites/records";
import { refresh } from "./suites/refresh";
import { rounds } from "./suites/rounds";
import { tasks } from "./suites/tasks";
import { width } from "./suites/width";

const SUITES: Record<string, Suite> = {
  identity,
  width,
  peers,
  losses,
  formats,
  parquet,
  records,
  refresh,
  tasks,
  growth,
  hadoop,
  jobs,
  rounds,
  memory,
};

const HELP = `
Suites:
${Object.entries(SUITES)
  .map(([name, { about }]) => `  ${name.padEnd(8)} ${about.split(". ")[0]}`)
  .join("\n")}

Graphs and peers are kept in ${CACHE}. All the graphs take about 25 GB.

Examples:
  npm run bench -- peers --graph 5.1M --peer scipy --peer gap --gap ../gapbs/cc
  npm run bench -- identity --graph uuid --peer yardstick --baseline HEAD~1
  npm run bench -- width --row 'large.*(exclude|splink)'
  npm run bench -- all --scale 0.01 --runs 1`;

function positive(text: string): number {
  if (decimal(text) > 0) return decimal(text);
  throw new InvalidArgumentError("Give a number above 0.");
}

function pattern(text: string): RegExp {
  try {
    return new RegExp(text, "i");
  } catch (error) {
    throw new InvalidArgumentError(`${messageOf(error)}.`);
  }
}

async function findBaseline(text: string | undefined, bench: Bench): Promise<string | undefined> {
  if (text === undefined || text === "none") return undefined;
  return basename(text) === "ccf.cjs" && existsSync(resolveTyped(text))
    ? resolveTyped(text)
    : installCommit(text, bench);
}

async function runSuites(names: string[], bench: Bench): Promise<void> {
  console.log(`${describeMachine()}${bench.scale === 1 ? "" : `, graphs scaled by ${bench.scale}`}.`);
  console.log("Times are medians of whole processes. A peak is of the sum of all their resident sizes.");
  for (const name of names) {
    console.log(`\n## ${name}\n\n${SUITES[name].about}`);
    try {
      const baseline = await findBaseline(bench.baseline ?? SUITES[name].baseline, bench);
      await SUITES[name].run({ ...bench, baseline });
    } catch (error) {
      bench.signal.throwIfAborted();
      complain(`the suite ${name} failed: ${messageOf(error)}`);
    }
    printComparisons();
  }
}

async function runBench(names: string[], options: BenchOptions): Promise<void> {
  mkdirSync(CACHE, { recursive: true });
  const scratch = mkdtempSync(join(CACHE, "scratch-"));
  const chosen = names.includes("all") ? Object.keys(SUITES) : names;
  try {
    await withContext({ quiet: true }, ({ signal }) => runSuites(chosen, { ...options, scratch, signal }));
  } finally {
    rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  }
}

new Command("npm run bench --")
  .addArgument(
    new Argument("[suite...]", "what to measure").choices([...Object.keys(SUITES), "all"]).default(["identity"]),
  )
  .option("--graph <text>", "only graphs with this in their name; repeatable", collect)
  .option("--peer <text>", "only peers, paths or algorithms with this in their name; repeatable", collect)
  .option("--row <pattern>", "width: only rows whose name matches this regular expression", pattern)
  .option("--runs <n>", "of each command", wholeNumber(1), 5)
  .option("--budget <seconds>", "repeat a command only while its runs fit in this", positive, 30)
  .option("--scale <factor>", "of every graph's size", positive, 1)
  .option("--gap <path>", "the cc binary of the GAP Benchmark Suite, with its converter beside it", resolveTyped)
  .option("--baseline <commit>", "a commit, or the dist/ccf.cjs of a build, to race beside this one; or none")
  .addHelpText("after", HELP)
  .action(runBench)
  .parseAsync()
  .catch((error: unknown): void => complain(messageOf(error)));
