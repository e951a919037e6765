import { Command } from "commander";
import { description, version } from "../../package.json";
import { writeStderr } from "../base/stderr";
import { defineDoctor } from "./doctor";
import { defineExplain } from "./explain";
import { defineGenerate } from "./generate";
import { defineLookup } from "./lookup";
import { definePairs } from "./pairs";
import { defineRefresh } from "./refresh";
import { defineReport } from "./report";
import { defineRun } from "./run";
import { defineStatus } from "./status";
import { defineVerify } from "./verify";

const COMMANDS: ((program: Command) => void)[] = [
  defineRun,
  definePairs,
  defineRefresh,
  defineStatus,
  defineLookup,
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
