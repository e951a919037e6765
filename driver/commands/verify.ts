import type { Command } from "commander";
import { resolveState } from "../refresh/state";
import type { VerifyOptions } from "../tools/verify/verify";
import { verifyLabels } from "../tools/verify/verify";
import { withContext } from "./context";
import { addInputOptions } from "./input-options";
import { byteSize } from "./values";

const EXAMPLES = `
Give the input options of the run that is checked. Wrong labels give examples of each fault, and exit 6.

Examples:
  ccf verify edges.csv --labels clusters
  ccf verify hdfs:///data/edges --labels hdfs:///data/labels
  ccf verify edges.csv --labels graphframes.csv --partition-only`;

export function defineVerify(program: Command): void {
  const command = program
    .command("verify")
    .description("check labels against the edges")
    .argument("<input...>", "files, folders, globs, Hadoop URIs, or - for stdin")
    .requiredOption("--labels <path>", "rows of a node and its label: a file, folder, state, glob, URI or -")
    .option("--partition-only", "check only the grouping, as for another tool's labels")
    .option("--omit-roots", "nodes that are their own label have no row")
    .option("--label-columns <node,label>", "the labels' two columns, by header name or number (default: detected)");
  addInputOptions(command)
    .option("--memory <size>", "fail beyond this; all IDs must fit (default: 3/4 of the machine's)", byteSize)
    .option("-q, --quiet", "print no notices")
    .addHelpText("after", EXAMPLES)
    .action(
      (inputs: string[], flags: VerifyOptions & { quiet?: boolean }): Promise<void> =>
        withContext(flags, async (context): Promise<void> => {
          await verifyLabels(inputs, { ...flags, labels: await resolveState(flags.labels, context) }, context);
        }),
    );
}
