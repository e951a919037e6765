import type { Command } from "commander";
import { writeStdout } from "../base/stdout";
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
    .action(
      (flags: { state: string; json?: boolean }): Promise<void> =>
        withContext({}, async (context): Promise<void> => {
          const { describeStatus, readStatus } = await import("../refresh/status");
          const status = await readStatus(flags.state, context);
          const text = flags.json ? `${JSON.stringify(status, undefined, 2)}\n` : describeStatus(status);
          await writeStdout(Buffer.from(text));
        }),
    );
}
