// `ccf doctor`: one line for each check, on standard output.
import { CcfError, Exit } from "../../../lib/base/errors";
import { countOf } from "../../../lib/base/text";
import { chooseRunner } from "../../base/config";
import { explainFailure } from "../../base/failure";
import type { Context } from "../../base/log";
import type { RunOptions } from "../../base/run-options";
import { writeStdout } from "../../base/stdout";
import { HADOOP_CHECKS } from "./hadoop-checks";
import { LOCAL_CHECKS } from "./local-checks";

export async function examine(options: RunOptions, context: Context): Promise<void> {
  let failures = 0;
  for (const { name, needsOthers, run } of chooseRunner(options) === "hadoop" ? HADOOP_CHECKS : LOCAL_CHECKS) {
    let [verdict, detail] = ["skipped", "mend the failures above first"];
    try {
      if (!needsOthers || failures === 0) [verdict, detail] = ["ok", await run(options, context)];
    } catch (error) {
      context.signal.throwIfAborted();
      [verdict, detail] = ["FAILED", explainFailure(error).message];
      failures++;
    }
    await writeStdout(`${verdict.padEnd(8)}${name}: ${detail}\n`);
  }
  if (failures > 0) throw new CcfError(Exit.failed, `${countOf(failures, "check")} failed.`);
}
