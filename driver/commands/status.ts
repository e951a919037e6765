import type { Command } from "commander";
import { writeStdout } from "../base/stdout";
import { formatJson } from "../base/summary";
import { describeStatus, readStatus } from "../refresh/status";
import { withContext } from "./context";

const EXAMPLES = `
Examples:
  ccf status --state /var/lib/ccf/customers
  ccf status --state hdfs:///data/customers --json`;

export function defineStatus(program: Command): void {
  program
    .command("status")
    .description("show a refresh's newest generation, its path and age, and the last failure")
    .requiredOption("--state <dir>", "the folder that ccf refresh was given")
    .option("--json", "print JSON")
    .addHelpText("after", EXAMPLES)
    .action(async (flags: { state: string; json?: boolean }): Promise<void> => {
      const status = await withContext({}, (context) => readStatus(flags.state, context));
      await writeStdout(flags.json ? formatJson(status) : describeStatus(status));
    });
}
