import { type Command, Option } from "commander";
import { RUNNERS } from "../base/run-options";
import { examine } from "../tools/doctor/examine";
import { withContext } from "./context";
import { type RunFlags, toRunOptions } from "./run-options";
import { byteSize, collect } from "./values";

const EXAMPLES = `
Examples:
  ccf doctor
  ccf doctor --runner hadoop -D mapreduce.job.queuename=etl --ship-node`;

export function defineDoctor(program: Command): void {
  program
    .command("doctor")
    .description("check the set-up with a tiny real job")
    .addOption(new Option("--runner <runner>", "(default: local; hadoop if --work-dir is a URI)").choices(RUNNERS))
    .option("--work-dir <dir>", "where the job's files go (default: the temporary folder)")
    .option("--memory <size>", "as for run", byteSize)
    .option("-D <key=value>", "a Hadoop setting; repeatable", collect)
    .option("--streaming-jar <path>", "(default: HADOOP_STREAMING_JAR, or found beside hadoop)")
    .option("--node <path>", "Node's path on the workers")
    .option("--ship-node", "send Node to workers that have none")
    .addHelpText("after", EXAMPLES)
    .action(async (flags: RunFlags): Promise<void> => {
      await withContext({ quiet: true }, (context) => examine(toRunOptions([], flags), context));
    });
}
