import type { Command } from "commander";
import type { PairsOptions } from "../tools/pairs";
import { printPairs } from "../tools/pairs";
import { withContext } from "./context";
import { addInputOptions } from "./input-options";
import { byteSize } from "./values";

export function definePairs(program: Command): void {
  const command = program
    .command("pairs")
    .description("print the input as plain `a TAB b` pairs, for running the tasks by hand")
    .argument("<input...>", "files, folders, globs, Hadoop URIs, or - for stdin");
  addInputOptions(command)
    .option(
      "--memory <size>",
      "with --link-on, --max-degree or a rule, fail beyond this (default: 3/4 of the machine's)",
      byteSize,
    )
    .option("-q, --quiet", "print only warnings and errors")
    .addHelpText("after", "\nExample:\n  ccf pairs matches.csv --columns id_l,id_r > pairs.tsv")
    .action(async (inputs: string[], flags: PairsOptions & { quiet?: boolean }): Promise<void> => {
      await withContext(flags, (context) => printPairs(inputs, flags, context));
    });
}
