import type { Command } from "commander";
import type { InputOptions } from "../base/input-options";
import { printAll } from "../base/stdout";
import { withContext } from "./context";
import { addInputOptions } from "./input-options";

export function definePairs(program: Command): void {
  const command = program
    .command("pairs")
    .description("print the input as plain `a TAB b` pairs, for running the tasks by hand")
    .argument("<input...>", "files, folders, globs, Hadoop URIs, or - for standard input");
  addInputOptions(command)
    .option("-q, --quiet", "print only warnings and errors")
    .addHelpText("after", "\nExample:\n  ccf pairs matches.csv --columns id_l,id_r > pairs.tsv")
    .action(
      (inputs: string[], flags: InputOptions & { quiet?: boolean }): Promise<void> =>
        withContext(flags, async (context): Promise<void> => {
          const { streamRows } = await import("../jobs/job-input");
          const { readPairs } = await import("../input/read-pairs");
          await streamRows(
            (out, afterBlock) => readPairs(inputs, flags, context, out.batch, { afterBlock }),
            (pieces) => printAll(pieces, context.signal),
          );
        }),
    );
}
