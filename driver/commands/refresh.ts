import { isatty } from "node:tty";
import { type Command, Option } from "commander";
import { STDERR } from "../../lib/base/sync-io";
import { INHERIT_RULES } from "../../lib/generation/inherit";
import type { RunOptions } from "../base/run-options";
import type { RefreshOptions } from "../refresh/options";
import { refresh } from "../refresh/refresh";
import { withContext } from "./context";
import { addRunOptions, type RunFlags, toRunOptions } from "./run-options";
import { wholeNumber } from "./values";

type RefreshFlags = RunFlags & Omit<RefreshOptions, keyof RunOptions>;

/** Shared with `run`, but of no use here: the first three are refused with the reason, and a refresh always resumes. */
const HIDDEN: string[] = ["--omit-roots", "--output-format", "--write-as", "--resume"];

const EXAMPLES = `
Examples:
  ccf refresh /data/matches --state /var/lib/ccf/customers --lasting-ids --max-component-size 10000
  ccf refresh hdfs:///data/matches --state hdfs:///data/customers --metrics ccf.prom`;

export function defineRefresh(program: Command): void {
  const command = program
    .command("refresh")
    .description("keep labels up to date from cron: locked, incremental, published whole")
    .argument("<input...>", "files, folders, globs or Hadoop URIs")
    .requiredOption("--state <dir>", "the folder of generations, local or on HDFS")
    .option("--keep <n>", "how many generations to keep (default: 3)", wholeNumber(1))
    .option("--full", "recompute from all the input, even if it has not changed")
    .option("--lasting-ids", "give each component an entity, an ID that lasts; the state keeps them from then on")
    .option("--seed-ids <file>", "rows of node and entity from another system, for the state's first entities")
    .addOption(
      new Option("--inherit <rule>", "which entity lives on; the state remembers it (default: largest)").choices(
        INHERIT_RULES,
      ),
    );
  addRunOptions(command)
    .addHelpText("after", EXAMPLES)
    .action(async (inputs: string[], flags: RefreshFlags): Promise<void> => {
      // Cron mails whatever a job prints.
      const quiet = flags.quiet || !isatty(STDERR);
      const options = { ...toRunOptions(inputs, flags), state: flags.state };
      await withContext({ quiet }, (context) => refresh(options, context));
    });
  for (const option of command.options) if (HIDDEN.includes(option.long ?? "")) option.hideHelp();
}
