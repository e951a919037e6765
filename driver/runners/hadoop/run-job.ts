import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PINNED_VARIABLE } from "../../../lib/task/pinned";
import type { Context } from "../../base/log";
import { isPlainPath } from "../../storage/hadoop/paths";
import { startTool } from "../../storage/hadoop/tools";
import type { Job, JobResult } from "../runner";
import { ClientLog } from "./client-log";
import { buildCommand, type Command, INPUT_LIST, LINK_FOLDER, type Setup } from "./command";
import { explainJobFailure } from "./job-failure";
import { applicationOf, killApplication } from "./kill";
import { checkResult } from "./result";

/** A fresh working folder for the client, whose path `-files` can take. */
function makeJobFolder(scratch: string, { links, inputList }: Command): string {
  const folder = mkdtempSync(join(isPlainPath(scratch) ? scratch : "/tmp", "ccf-job-"));
  mkdirSync(join(folder, LINK_FOLDER));
  for (const [name, path] of Object.entries(links)) symlinkSync(path, join(folder, LINK_FOLDER, name));
  if (inputList) writeFileSync(join(folder, INPUT_LIST), inputList);
  return folder;
}

export async function runJob(
  job: Job,
  output: string,
  setup: Setup,
  scratch: string,
  context: Context,
): Promise<JobResult> {
  const { signal } = context;
  const command = buildCommand(job, output, setup);
  const log = new ClientLog((map: number, reduce: number): void =>
    context.log.progress({ step: job.name, fraction: job.reduce ? (map + reduce) / 2 : map }),
  );
  const cwd = makeJobFolder(scratch, command);
  // Local mode would leave its shuffle where every user can read it. YARN gives each task other folders anyway.
  const shuffleFolder = ["-D", `mapreduce.cluster.local.dir=${join(cwd, "local")}`];
  const pinned = ["-cmdenv", `${PINNED_VARIABLE}=${new URLSearchParams(command.pinned)}`];
  // Hadoop's own options follow `jar` and its path, and of two values it takes the later, which is the user's.
  const args = [...command.args.slice(0, 2), ...shuffleFolder, ...command.args.slice(2), ...pinned];
  try {
    // In local mode the client runs the tasks, and only a job of many lines repays the JVM's optimising compiler.
    const isBrief = job.blocks?.isOnlyForm;
    const ending = await startTool("hadoop", args, { signal, cwd, isBrief, onErrorLine: (line) => log.read(line) })
      .ended;
    // The client names the job before it submits it, so with no ID there is nothing to kill.
    if (log.jobId && !log.isLocalMode && !log.outcome) {
      await killApplication(applicationOf(log.jobId), setup.defines, context);
    }
    signal.throwIfAborted();
    if (ending.code === 0 && log.outcome !== "failed") return checkResult(job, log);
    throw await explainJobFailure(job, log, ending, context);
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
