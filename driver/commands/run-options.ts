import { type Command, Option } from "commander";
import { OPTION_GROUPS } from "../base/option-groups";
import { ALGORITHMS, FILE_FORMATS, OUTPUT_FORMATS, RUNNERS, type RunOptions } from "../base/run-options";
import { addInputOptions } from "./input-options";
import { byteSize, collect, wholeNumber } from "./values";

/** What commander makes of the flags. */
export type RunFlags = Omit<RunOptions, "inputs" | "defines" | "metricsLabels"> & {
  D?: string[];
  metricsLabel?: string[];
  quiet?: boolean;
};

/** Adds the flags that `run` and `refresh` share. */
export function addRunOptions(command: Command): Command {
  return addInputOptions(command)
    .addOption(new Option("--write-as <format>", "(default: as -o ends)").choices(FILE_FORMATS))
    .option("--memory <size>", "for the whole run (default: half the machine's); on Hadoop, for each task", byteSize)
    .option("-q, --quiet", "print only warnings and errors")
    .optionsGroup(OPTION_GROUPS.rules)
    .option("--max-component-size <n>", "fail rather than publish a larger component", wholeNumber(1))
    .optionsGroup(OPTION_GROUPS.rows)
    .option("--omit-roots", "leave out the rows of nodes that are their own label")
    .addOption(
      new Option("--output-format <format>", "a line for each node, or for each component (default: labels)").choices(
        OUTPUT_FORMATS,
      ),
    )
    .optionsGroup(OPTION_GROUPS.monitoring)
    .option("--summary <file>", "write the run's summary as JSON")
    .option("--metrics <file>", "write metrics for Prometheus's text-file collector")
    .option("--metrics-label <name=value>", "a label for those metrics, to tell jobs apart; repeatable", collect)
    .optionsGroup(OPTION_GROUPS.solving)
    .addOption(new Option("--algorithm <name>", "all give the same rows (default: auto)").choices(ALGORITHMS))
    .option("--reducers <n>", "for each job (default: from the data's size)", wholeNumber(1))
    .option("--local-limit <n>", "most pairs that one task may finish (default: from --memory)", wholeNumber(0))
    .option("--max-iterations <n>", "fail after this many (default: 100)", wholeNumber(1))
    .option(
      "--compress-every <n>",
      "label-prop: iterations between compressions, 0 for never (default: 3)",
      wholeNumber(0),
    )
    .option("--work-dir <dir>", "where the jobs' files go (default: beside an output on HDFS, or the temporary folder)")
    .option("--keep-work", "keep the jobs' files")
    .option("--resume", "go on from the last finished job of a run that crashed")
    .option("--dry-run", "print the commands instead of running them")
    .optionsGroup(OPTION_GROUPS.hadoop)
    .addOption(new Option("--runner <runner>", "(default: local; hadoop if a path is a URI)").choices(RUNNERS))
    .option("-D <key=value>", "a Hadoop setting for every job; repeatable", collect)
    .option("--streaming-jar <path>", "(default: HADOOP_STREAMING_JAR, or found beside hadoop)")
    .option("--node <path>", "Node's path on the workers")
    .option("--ship-node", "send Node to workers that have none")
    .optionsGroup(OPTION_GROUPS.common);
}

export function toRunOptions(inputs: string[], { D, metricsLabel, quiet: _, ...flags }: RunFlags): RunOptions {
  return {
    ...flags,
    inputs,
    defines: D,
    metricsLabels: metricsLabel,
    output: flags.output === "-" ? undefined : flags.output,
  };
}
