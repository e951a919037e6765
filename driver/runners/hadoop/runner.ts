// Runs each job with `hadoop jar hadoop-streaming.jar`.

import { tableBytesWithin } from "../../../lib/task/memory";
import type { Context } from "../../base/log";
import type { RunOptions } from "../../base/run-options";
import { findTool, requireTool } from "../../storage/hadoop/tools";
import type { Job, JobResult, Runner } from "../runner";
import { isLocalJob, LOCAL_MODE } from "./client-log";
import { buildCommand, type Setup } from "./command";
import { sizeContainer } from "./containers";
import { createDatasetStore } from "./dataset-store";
import { parseDefines } from "./defines";
import { describeCommand } from "./describe";
import { chooseNode } from "./node";
import { runJob } from "./run-job";
import { findStreamingJar, requireStreamingJar } from "./streaming-jar";
import { chooseBlockReducers, chooseReducers } from "./tuning";

/** `memory` is for each task's Node process. With `dryRun`, Hadoop need not be installed. */
export interface HadoopOptions
  extends Pick<RunOptions, "defines" | "streamingJar" | "node" | "shipNode" | "memory" | "dryRun"> {
  /** Marks the run's jobs, so that a later run can find them. */
  tag: string;
  localScratch: string;
}

export async function createHadoopRunner(options: HadoopOptions, context: Context): Promise<Runner> {
  const { streamingJar, dryRun } = options;
  const defines = parseDefines(options.defines);
  const node = chooseNode(options);
  const hadoop = dryRun ? (findTool("hadoop") ?? "hadoop") : requireTool("hadoop");
  const jar = dryRun ? (findStreamingJar(streamingJar) ?? "hadoop-streaming.jar") : requireStreamingJar(streamingJar);
  const setup: Setup = { jar, tag: options.tag, defines, container: sizeContainer(options.memory, defines), node };
  let isModeKnown = false;
  const store = createDatasetStore(context);
  return {
    name: "hadoop",
    store,
    readsInPlace: store.holds,
    tableBytes: tableBytesWithin(setup.container.nodeBytes),
    reducersFor: chooseReducers,
    reducersForBlocks: chooseBlockReducers,
    describe: (job: Job, output: string): string => describeCommand(hadoop, buildCommand(job, output, setup)),

    async run(job: Job, output: string): Promise<JobResult> {
      const result = await runJob(job, output, setup, options.localScratch, context);
      if (!isModeKnown && isLocalJob(result.jobId)) context.log.notice(LOCAL_MODE);
      isModeKnown = true;
      return result;
    },
  };
}
