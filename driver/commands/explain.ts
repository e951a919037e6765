import type { Command } from "commander";
import type { ExplainOptions } from "../tools/explain/explain";
import { explainLink } from "../tools/explain/explain";
import { withContext } from "./context";
import { addInputOptions } from "./input-options";
import { byteSize } from "./values";

const EXAMPLES = `
Each row is a link: its two IDs, FILE:LINE, its score and remarks. With no chain, the exit code is 6.
So it is if a rule has parted the two, and the rows then show which link it cut.

Examples:
  ccf explain 17 4021 edges.tsv
  ccf explain ann@example.com bo@example.com matches.csv --score p --min-score 0.9`;

export function defineExplain(program: Command): void {
  const command = program
    .command("explain")
    .description("show a shortest chain of input lines that joins two IDs")
    .argument("<a>", "an ID")
    .argument("<b>", "another ID")
    .argument("<input...>", "files, folders, globs, Hadoop URIs, or - for stdin");
  addInputOptions(command)
    .option("--memory <size>", "fail beyond this; all edges must fit (default: 3/4 of the machine's)", byteSize)
    .option("-q, --quiet", "print only the chain, warnings and errors")
    .addHelpText("after", EXAMPLES)
    .action(
      async (a: string, b: string, inputs: string[], flags: ExplainOptions & { quiet?: boolean }): Promise<void> => {
        await withContext(flags, (context) => explainLink([a, b], inputs, flags, context));
      },
    );
}
