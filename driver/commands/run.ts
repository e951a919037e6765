import type { Command } from "commander";
import { describeSummary } from "../base/summary";
import { withContext } from "./context";
import { addRunOptions, type RunFlags, toRunOptions } from "./run-options";

const EXAMPLES = `
Examples:
  ccf run edges.csv > labels.tsv
  ccf run matches/ --columns id_l,id_r --score p --min-score 0.9 -o clusters
  ccf run matches.parquet --write-as parquet > clusters.parquet
  ccf run hdfs:///data/edges -o hdfs:///data/labels`;

export function defineRun(program: Command): void {
  const command = program
    .command("run")
    .description("label every node with the smallest ID of its component")
    .argument("<input...>", "files, folders, globs, Hadoop URIs, or - for standard input")
    .option("-o, --output <dir>", "write part files and a summary there (default: rows to standard output)")
    .option("--overwrite", "replace an earlier output");
  addRunOptions(command)
    .addHelpText("after", EXAMPLES)
    .action(
      (inputs: string[], flags: RunFlags): Promise<void> =>
        withContext(flags, async (context): Promise<void> => {
          const options = toRunOptions(inputs, flags);
          if (options.dryRun) return (await import("../solve/dry-run")).printCommands(options, context);
          const { runWithMetrics } = await import("../run/run");
          context.log.notice(describeSummary(await runWithMetrics(options, context)));
        }),
    );
}
