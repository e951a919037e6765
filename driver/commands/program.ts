import { Command } from "commander";
import { description, version } from "../../package.json";
import { writeStderr } from "../base/stderr";
import { defineDoctor } from "./doctor";
import { defineExplain } from "./explain";
import { defineExport } from "./export";
import { defineGenerate } from "./generate";
import { groupHelp, PLAIN_HELP } from "./help";
import { defineLookup } from "./lookup";
import { definePairs } from "./pairs";
import { defineRefresh } from "./refresh";
import { defineReport } from "./report";
import { defineRun } from "./run";
import { defineStatus } from "./status";
import { defineVerify } from "./verify";

/** The commands, below their headings in `ccf --help`. */
const COMMANDS: Record<string, ((program: Command) => void)[]> = {
  "Find components:": [defineRun, defineRefresh],
  "Use and check a result:": [defineLookup, defineExport, defineExplain, defineVerify, defineReport, defineStatus],
  "Prepare and try things out:": [definePairs, defineGenerate, defineDoctor],
};

const EXAMPLES = `
Examples:
  ccf run edges.csv > labels.tsv
  ccf run --help`;

/** Help is often piped into `head`. */
function printHelp(text: string): void {
  process.stdout.on("error", (): void => {}).write(text);
}

export function buildProgram(): Command {
  const program = new Command("ccf")
    .description(description)
    .version(version)
    .exitOverride()
    .configureOutput({
      writeOut: printHelp,
      writeErr: writeStderr,
      outputError: (text, write) => write(text.replace(/^error:/, "ccf:")),
    })
    .showHelpAfterError("Add --help for the options.")
    .configureHelp(PLAIN_HELP)
    .addHelpText("after", EXAMPLES);
  for (const [heading, definitions] of Object.entries(COMMANDS)) {
    program.commandsGroup(heading);
    for (const define of definitions) define(program);
  }
  for (const command of program.commands) groupHelp(command);
  return program.helpCommand("help [command]", "show a command's options");
}
