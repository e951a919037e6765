// Opens a chain of jobs, with its runner and its work folder.
import { tmpdir } from "node:os";
import { CcfError, Exit } from "../../lib/base/errors";
import { localMemoryOf, type RunConfig, worksBesideOutput } from "../base/config";
import { parentOf } from "../base/locations";
import type { Context } from "../base/log";
import { ClosedPipe } from "../base/stdout";
import type { JobSummary } from "../base/summary";
import { JobChain } from "../jobs/chain";
import { LostRecords } from "../jobs/reconcile";
import type { PriorLabels } from "../labels/prior";
import { killTaggedJobs } from "../runners/hadoop/kill";
import { createHadoopRunner } from "../runners/hadoop/runner";
import { findDefaultWorkFolder } from "../runners/hadoop/work-parent";
import { createLocalRunner } from "../runners/local/runner";
import type { Runner } from "../runners/runner";
import { openStore } from "../storage/open";
import { openWorkFolder, type WorkFolder } from "../storage/work-folder";
import { explainDenial, keepEncrypted } from "./encryption";
import { listSources, takeFingerprint } from "./fingerprint";

export async function findWorkParent(config: RunConfig, context: Context): Promise<string> {
  const { workDir, output, runner, defines } = config;
  if (workDir !== undefined) return workDir;
  if (output !== undefined && worksBesideOutput(config)) return parentOf(output);
  return runner === "hadoop" ? findDefaultWorkFolder(context, defines) : tmpdir();
}

export async function createRunner(config: RunConfig, work: WorkFolder, context: Context): Promise<Runner> {
  if (config.runner === "hadoop")
    return createHadoopRunner({ ...config, work, isEncrypted: config.zone !== undefined }, context);
  return createLocalRunner(localMemoryOf(config), work.localScratch, context);
}

/** Whether the same command could get further another time. */
function isResumable(error: unknown): boolean {
  if (error instanceof LostRecords || error instanceof ClosedPipe) return false;
  return !(error instanceof CcfError) || error.exitCode === Exit.failed;
}

async function openWork(config: RunConfig, fingerprint: string | undefined, context: Context): Promise<WorkFolder> {
  const parent = await findWorkParent(config, context);
  if (config.resume && fingerprint === undefined)
    context.log.notice("input from a pipe cannot be resumed; starting anew.");
  return openWorkFolder(
    {
      store: await openStore(parent, context),
      parent,
      fingerprint,
      resume: config.resume,
      keep: config.keepWork,
      isHidden: (worksBesideOutput(config) || parent === config.zone) && !config.ownsWorkDir,
      spare: config.ownsWorkDir ? 0 : undefined,
      onOrphan: config.runner === "hadoop" ? (tag) => killTaggedJobs(tag, context, config.defines) : undefined,
    },
    context,
  );
}

export interface OpenChain {
  chain: JobChain;
  /** After a `failure`, it keeps what a resume could use. */
  close(failure?: unknown): Promise<void>;
}

export interface ChainOptions {
  /** The list to which the jobs' figures are added. */
  jobs?: JobSummary[];
  /** Changes the runner that the options choose. */
  adapt?(runner: Runner): Runner;
}

/** A chain in a new work folder, or in the one that it resumes. */
export async function openChain(
  given: RunConfig,
  context: Context,
  prior: PriorLabels,
  { jobs, adapt = (runner): Runner => runner }: ChainOptions = {},
): Promise<OpenChain> {
  const files = await listSources(given, context);
  const sources = [...files, ...(prior.labels ? [prior.labels] : [])].map(({ path }): string => path);
  const config = await keepEncrypted(given, sources, context);
  const work = await openWork(config, takeFingerprint(given, prior, files), context).catch((error: unknown): never => {
    throw explainDenial(error, config);
  });
  const close = async (failure?: unknown): Promise<void> => {
    await work.close(failure === undefined ? "done" : isResumable(failure) ? "resumable" : "failed");
  };
  try {
    return {
      chain: new JobChain(adapt(await createRunner(config, work, context)), work, config, context, jobs),
      close,
    };
  } catch (error) {
    await close(error);
    throw error;
  }
}
