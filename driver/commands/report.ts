import type { Command } from "commander";
import { writeReport } from "../tools/report/report";
import { withContext } from "./context";

const EXAMPLES = `
Examples:
  ccf report clusters -o report.html
  ccf report auto.json ccf.json star.json -o algorithms.html
  ccf report hdfs:///data/state -o trend.html`;

export function defineReport(program: Command): void {
  program
    .command("report")
    .description("chart one or more runs in a self-contained HTML file")
    .argument("<path...>", "output folders, summary files or refresh states; local, or Hadoop URIs")
    .requiredOption("-o, --output <file.html>", "the file to write or replace; - for standard output")
    .option("-q, --quiet", "print only warnings and errors")
    .addHelpText("after", EXAMPLES)
    .action(async (paths: string[], flags: { output: string; quiet?: boolean }): Promise<void> => {
      await withContext(flags, (context) => writeReport(paths, flags.output, context));
    });
}
