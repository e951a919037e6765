import { Command } from "commander";
import { description, version } from "../package.json";
import { defineDoctor } from "./commands/doctor";
import { defineExplain } from "./commands/explain";
import { defineGenerate } from "./commands/generate";
import { definePairs } from "./commands/pairs";
import { defineRefresh } from "./commands/refresh";
import { defineReport } from "./commands/report";
import { defineRun } from "./commands/run";
import { defineStatus } from "./commands/status";
import { defineVerify } from "./commands/verify";
import { writeStderr } from "./output/stderr";

const COMMANDS: ((program: Command) => void)[] = [
  defineRun,
  definePairs,
  defineRefresh,
  defineStatus,
  defineVerify,
  defineExplain,
  defineReport,
  defineGenerate,
  defineDoctor,
];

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
    .addHelpText("after", "\nExample:\n  ccf run edges.csv > labels.tsv");
  for (const define of COMMANDS) define(program);
  return program;
}
