import type { Command } from "commander";
import { writeStderr } from "../base/stderr";
import { describeSummary, type Summary } from "../base/summary";
import { runWithMetrics } from "../run/run";
import { printCommands } from "../solve/dry-run";
import { withContext } from "./context";
import { addRunOptions, type RunFlags, toRunOptions } from "./run-options";

const EXAMPLES = `
Examples:
  ccf run edges.csv > labels.tsv
  ccf run matches/ --columns id_l,id_r --score p --min-score 0.9 -o clusters
  ccf run people.parquet --id id --link-on email,phone -o clusters.parquet
  ccf run hdfs:///data/edges -o hdfs:///data/labels`;

export function defineRun(program: Command): void {
  const command = program
    .command("run")
    .description("label every node with the smallest ID of its component")
    .argument("<input...>", "files, folders, globs, Hadoop URIs, or - for stdin")
    .option("-o, --output <dir>", "write a folder instead of standard output")
    .option("--overwrite", "replace an earlier output");
  addRunOptions(command)
    .addHelpText("after", EXAMPLES)
    .action(async (inputs: string[], flags: RunFlags): Promise<void> => {
      const summary = await withContext(flags, async (context): Promise<Summary | undefined> => {
        const options = toRunOptions(inputs, flags);
        if (!options.dryRun) return runWithMetrics(options, context);
        await printCommands(options, context);
        return undefined;
      });
      if (summary && !flags.quiet) writeStderr(`ccf: ${describeSummary(summary)}\n`);
    });
}
