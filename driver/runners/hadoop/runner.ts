// Runs each job with `hadoop jar hadoop-streaming.jar`.

import { tableBytesWithin } from "../../../lib/task/memory";
import type { Context } from "../../base/log";
import type { RunOptions } from "../../base/run-options";
import { findTool, requireTool } from "../../storage/hadoop/tools";
import type { WorkFolder } from "../../storage/work-folder";
import type { Job, JobResult, Runner, Shipment } from "../runner";
import { shipPlainly } from "../ship";
import { isLocalJob, LOCAL_MODE } from "./client-log";
import { buildCommand, type Setup } from "./command";
import { sizeContainer } from "./containers";
import { createDatasetStore } from "./dataset-store";
import { ENCRYPTED_SHUFFLE, parseDefines } from "./defines";
import { describeCommand } from "./describe";
import { chooseNode } from "./node";
import { runJob } from "./run-job";
import { shipEncrypted } from "./ship-encrypted";
import { findStreamingJar, requireStreamingJar } from "./streaming-jar";
import { chooseBlockReducers, chooseReducers } from "./tuning";

/** `memory` is for each task's Node process. With `dryRun`, Hadoop need not be installed. */
export interface HadoopOptions
  extends Pick<RunOptions, "defines" | "streamingJar" | "node" | "shipNode" | "memory" | "dryRun"> {
  work: Pick<WorkFolder, "path" | "tag" | "localScratch">;
  /** The work folder is in an encryption zone, and no IDs may lie unencrypted elsewhere. */
  isEncrypted: boolean;
}

export async function createHadoopRunner(options: HadoopOptions, context: Context): Promise<Runner> {
  const { streamingJar, dryRun, work, isEncrypted } = options;
  const defines = { ...(isEncrypted && { [ENCRYPTED_SHUFFLE]: "true" }), ...parseDefines(options.defines) };
  const node = chooseNode(options);
  const hadoop = dryRun ? (findTool("hadoop") ?? "hadoop") : requireTool("hadoop");
  const jar = dryRun ? (findStreamingJar(streamingJar) ?? "hadoop-streaming.jar") : requireStreamingJar(streamingJar);
  const setup: Setup = { jar, tag: work.tag, defines, container: sizeContainer(options.memory, defines), node };
  let isModeKnown = false;
  const store = createDatasetStore(context);
  return {
    name: "hadoop",
    store,
    readsInPlace: store.holds,
    tableBytes: tableBytesWithin(setup.container.nodeBytes),
    reducersFor: chooseReducers,
    reducersForBlocks: chooseBlockReducers,
    ship: (name: string, content: Uint8Array): Promise<Shipment> =>
      isEncrypted ? shipEncrypted(store, work, name, content) : shipPlainly(work.localScratch, name, content),
    describe: (job: Job, output: string): string => describeCommand(hadoop, buildCommand(job, output, setup)),

    async run(job: Job, output: string): Promise<JobResult> {
      const result = await runJob(job, output, setup, work.localScratch, context);
      if (!isModeKnown && isLocalJob(result.jobId)) context.log.notice(LOCAL_MODE);
      isModeKnown = true;
      return result;
    },
  };
}
