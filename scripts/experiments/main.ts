// `npm run experiments`: graphs through every algorithm, to a CSV, a report and a Markdown table on standard output.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Command, InvalidArgumentError, Option } from "commander";
import { ALGORITHMS, type AlgorithmName } from "../../driver/base/run-options";
import { wholeNumber } from "../../driver/commands/values";
import { messageOf } from "../../lib/base/errors";
import { describeMachine, resolveTyped } from "../host";
import { listGivenGraphs, listPublishedGraphs } from "./graphs";
import { renderExperiments } from "./page";
import { describeTrial, formatCsv, formatMarkdown } from "./tables";
import { runTrial, type Trial } from "./trial";

interface Flags {
  algorithms: AlgorithmName[];
  only?: RegExp;
  runArgs: string;
  timeout: number;
  output: string;
}

function parseAlgorithms(text: string): AlgorithmName[] {
  const names = [...new Set(text.split(","))] as AlgorithmName[];
  if (names.every((name) => ALGORITHMS.includes(name))) return names;
  throw new InvalidArgumentError(`Choose from ${ALGORITHMS.join(", ")}.`);
}

async function runExperiments(paths: string[], flags: Flags): Promise<void> {
  const all = [...listPublishedGraphs(), ...paths.map(resolveTyped).flatMap(listGivenGraphs)];
  const graphs = all.filter(({ name }) => flags.only?.test(name) ?? true);
  if (graphs.length === 0) throw new Error(`--only matches none of: ${all.map(({ name }) => name).join(", ")}`);
  const output = resolveTyped(flags.output);
  mkdirSync(output, { recursive: true });
  const settings = { runArgs: flags.runArgs.split(" ").filter(Boolean), timeoutSeconds: flags.timeout };
  const trials: Trial[] = [];
  for (const graph of graphs) {
    for (const algorithm of flags.algorithms) {
      const trial = await runTrial(graph, algorithm, settings);
      trials.push(trial);
      console.error(`${graph.name}, ${algorithm}: ${describeTrial(trial)}`);
      // After each run, so that an interrupted series keeps what it measured.
      writeFileSync(join(output, "results.csv"), formatCsv(trials));
    }
  }
  writeFileSync(join(output, "report.html"), renderExperiments(trials));
  console.error(`Wrote results.csv and report.html in ${output}`);
  console.log(`${describeMachine()}.`);
  console.log(`Iterations / jobs / shuffled records / seconds:\n\n${formatMarkdown(trials)}`);
}

new Command("npm run experiments --")
  .argument("[graph...]", "more graphs: edge lists, or JSON lists of {file, args}")
  .option("--only <pattern>", "only the graphs whose name matches, such as ^chain", (text) => new RegExp(text))
  .addOption(new Option("--algorithms <a,b>", "which to run").argParser(parseAlgorithms).default(ALGORITHMS, "all"))
  .option("--run-args <options>", "more options for ccf run, separated by blanks", "")
  .option("--timeout <seconds>", "give up a run after this long", wholeNumber(1), 300)
  .option("-o, --output <dir>", "where results.csv and report.html go", "experiments-output")
  .action(runExperiments)
  .parseAsync()
  .catch((error: unknown): void => {
    console.error(messageOf(error));
    process.exitCode = 1;
  });
