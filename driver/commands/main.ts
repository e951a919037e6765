// The `ccf` command. This is the one place where errors become exit codes.
import { CommanderError } from "commander";
import { Exit } from "../../lib/base/errors";
import { explainFailure } from "../base/failure";
import { writeStderr } from "../base/stderr";
import { ClosedPipe } from "../base/stdout";
import { Interrupted } from "./context";
import { buildProgram } from "./program";
import { followLauncher, needsRelaunch, relaunch } from "./relaunch";
import { dieOf } from "./signals";

function fail(error: unknown): void {
  if (error instanceof ClosedPipe) return;
  if (error instanceof Interrupted) {
    dieOf(error.signal);
  } else if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? Exit.done : Exit.usage;
  } else {
    const { message, exitCode } = explainFailure(error);
    process.exitCode = exitCode;
    writeStderr(`ccf: ${message}\n`);
  }
}

/** Node ends with exit 0 when nothing is left to wait for, finished or not. */
function failUnfinished(): void {
  fail(new Error("the command stopped before it was done. This is a bug in ccf; its output is not whole."));
}

if (needsRelaunch()) relaunch();
else {
  followLauncher();
  process.once("beforeExit", failUnfinished);
  void buildProgram()
    .parseAsync()
    .catch(fail)
    .finally(() => process.off("beforeExit", failUnfinished));
}
