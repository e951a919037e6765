// A run's options with their defaults filled in.

import { existsSync } from "node:fs";
import { isatty } from "node:tty";
import { MiB } from "../../lib/base/bytes";
import { usageError } from "../../lib/base/errors";
import { STDOUT } from "../../lib/base/sync-io";
import { isOnHdfs, isRemote, parentOf, resolvePath } from "./locations";
import type { Log } from "./log";
import { measureMachine } from "./machine";
import type { RunOptions } from "./run-options";

type Defaulted = "order" | "omitRoots" | "outputFormat" | "runner" | "algorithm" | "maxIterations" | "compressEvery";

export type RunConfig = RunOptions &
  Required<Pick<RunOptions, Defaulted>> & {
    /** No other run has a use for the folders below `workDir`, so none is kept for another's resume. */
    ownsWorkDir?: boolean;
    /** The encryption zone that holds the input, once the jobs have been set to work in one. */
    zone?: string;
  };

/** Two Node processes and a `sort` need about this much. */
const LEAST_LOCAL_MEMORY: number = 160 * MiB;

export function chooseRunner({ runner, inputs, output, workDir }: RunOptions): RunConfig["runner"] {
  return runner ?? ([...inputs, output ?? "", workDir ?? ""].some(isRemote) ? "hadoop" : "local");
}

/** The path of `--summary` or `--metrics`, which must name a local file. */
export function resolveOwnFile(name: "summary" | "metrics", path: string): string {
  if (path === "") throw usageError(`the ${name}'s path is empty.`);
  if (isRemote(path))
    throw usageError("--summary and --metrics take a local file. An output folder holds its own _summary.json.");
  if (path === "-") throw usageError("--summary and --metrics take a file. For standard output, name /dev/stdout.");
  return resolvePath(path);
}

function warnOfIdleOptions(options: RunOptions, isHadoop: boolean, log: Log): void {
  const { defines, streamingJar, node, shipNode, compressEvery, algorithm, memory } = options;
  if (!isHadoop && (defines?.length || streamingJar || node || shipNode)) {
    log.warn("-D, --streaming-jar, --node and --ship-node do nothing without --runner hadoop.");
  }
  if (options.metricsLabels?.length && !options.metrics) log.warn("--metrics-label does nothing without --metrics.");
  if (compressEvery !== undefined && algorithm !== "label-prop") {
    log.warn("--compress-every does nothing without --algorithm label-prop.");
  }
  if (!isHadoop && memory !== undefined && memory < LEAST_LOCAL_MEMORY) {
    log.warn(`a run with jobs takes about ${LEAST_LOCAL_MEMORY / MiB}M, even with a smaller --memory.`);
  }
}

/** As `--write-as` says, or else the ending of the output's name. Groups are no table, so they are always TSV. */
function chooseFileFormat({ writeAs, output = "", outputFormat }: RunOptions): RunOptions["writeAs"] {
  if (writeAs !== undefined || outputFormat === "groups") return writeAs;
  return (["csv", "parquet"] as const).find((format): boolean => new RegExp(`\\.${format}/*$`, "i").test(output));
}

function checkFileFormat({ writeAs = "tsv", outputFormat, output, summary, metrics, dryRun }: RunOptions): void {
  if (writeAs === "tsv") return;
  if (outputFormat === "groups") {
    throw usageError(
      `--write-as ${writeAs} writes a table, and the lines of --output-format groups are none. Give one of the two.`,
    );
  }
  if (output !== undefined || dryRun || writeAs !== "parquet") return;
  if (isatty(STDOUT))
    throw usageError("Parquet is not for a terminal. Redirect standard output to a file, or give -o.");
  if ([summary, metrics].some((path) => /^\/(dev\/(stdout|fd\/1)|proc\/self\/fd\/1)$/.test(path ?? ""))) {
    throw usageError(
      "standard output holds the Parquet file, which --summary or --metrics would damage. Name another file.",
    );
  }
}

export function makeConfig(options: RunOptions, log: Log): RunConfig {
  const { output, workDir, omitRoots = false, outputFormat = "labels" } = options;
  const runner = chooseRunner(options);
  const isHadoop = runner === "hadoop";
  if (omitRoots && outputFormat === "groups") {
    throw usageError("--omit-roots drops rows, and --output-format groups has none to drop. Give one of the two.");
  }
  if (options.thresholds && (omitRoots || outputFormat === "groups")) {
    const flag = omitRoots ? "--omit-roots" : "--output-format groups";
    throw usageError(`${flag} follows one labelling, and --thresholds gives several. Give one of the two.`);
  }
  if (options.details && options.thresholds)
    throw usageError("--details describes one labelling, and --thresholds gives several. Give one of the two.");
  checkFileFormat(options);
  if (!isHadoop && isRemote(workDir ?? "")) throw usageError("the local runner needs a local --work-dir.");
  if (output === "" || workDir === "")
    throw usageError(`the ${output === "" ? "output" : "work folder"}'s path is empty.`);
  if (options.metrics !== undefined) resolveOwnFile("metrics", options.metrics);
  if (options.summary !== undefined && existsSync(`${resolveOwnFile("summary", options.summary)}/.`)) {
    throw usageError("the path of --summary is a folder. Name a file.");
  }
  warnOfIdleOptions(options, isHadoop, log);
  return {
    ...options,
    output: output && resolvePath(output),
    workDir: workDir && resolvePath(workDir),
    order: options.order ?? "natural",
    omitRoots,
    outputFormat,
    writeAs: chooseFileFormat(options),
    runner,
    algorithm: options.algorithm ?? "auto",
    maxIterations: options.maxIterations ?? 100,
    compressEvery: options.compressEvery ?? 3,
  };
}

/**
 * Whether the jobs work beside the output, so that the last one's folder is published by a rename. Only there is it
 * sure to have the output's mount, encryption zone, group and default ACLs.
 */
export function worksBesideOutput({ runner, output, workDir, ownsWorkDir }: RunConfig): boolean {
  if (runner !== "hadoop" || output === undefined || !isOnHdfs(output)) return false;
  return workDir === undefined || workDir === parentOf(output) || ownsWorkDir === true;
}

/** The memory of a whole local run: as given, or half of the machine's or the container's. */
export function localMemoryOf({ memory }: Pick<RunOptions, "memory">): number {
  return memory ?? Math.floor(measureMachine().memory / 2);
}

/** A task that may finish `--local-limit` pairs holds twice as many nodes, and so does every table that can be flushed. */
export function tableNodesOf({ localLimit }: RunConfig): number | undefined {
  return localLimit === undefined ? undefined : Math.max(4, 2 * localLimit);
}
