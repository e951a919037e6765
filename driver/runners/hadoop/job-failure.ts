import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { CcfError, Exit } from "../../../lib/base/errors";
import type { Ending } from "../../base/child";
import type { Context } from "../../base/log";
import { findTool, startTool, toolFailure } from "../../storage/hadoop/tools";
import { DamagedInput, type Job } from "../runner";
import type { ClientLog } from "./client-log";
import { type Clues, DAMAGED, explainClues, noteClue } from "./clues";
import { applicationOf } from "./kill";

/** Logs are aggregated some seconds after a job ends, or never. */
const LOG_TRIES = 4;
const LOG_PAUSE_MS = 3_000;
const LOG_READ_MS = 30_000;

/** Looks through the containers' logs, until a task's own message. Returns whether there were any. */
async function searchLogs(application: string, clues: Clues, context: Context): Promise<boolean> {
  // Unlike Hadoop's other commands, this one refuses -D.
  const args = ["logs", "-applicationId", application, "-log_files", "stderr", "syslog"];
  const child = startTool("yarn", args, { signal: context.signal, stdout: "pipe", isBrief: true });
  const timer = setTimeout((): boolean => child.process.kill(), LOG_READ_MS);
  createInterface({ input: child.process.stdout as Readable }).on("line", (line: string): void => {
    if (noteClue(clues, line) && clues.taskMessage) child.process.kill();
  });
  const { code } = await child.ended.finally((): void => clearTimeout(timer));
  return code === 0 || child.process.killed;
}

/** The error for a failed job: a task's own message where one can be had, and otherwise where to look. */
export async function explainJobFailure(
  { name, inputs }: Job,
  log: ClientLog,
  ending: Ending,
  context: Context,
): Promise<CcfError> {
  const { clues, jobId } = log;
  const what = `job ${name}${jobId ? ` (${jobId})` : ""}`;
  if (clues.cause?.ofInput && inputs[0]?.kind === "raw") {
    const Failure = clues.cause.ofInput === DAMAGED ? DamagedInput : CcfError;
    return new Failure(Exit.badInput, `${clues.cause.ofInput}: ${clues.cause.text}`);
  }
  const application = jobId && !log.isLocalMode && log.outcome === "failed" ? applicationOf(jobId) : undefined;
  if (application && !explainClues(clues) && findTool("yarn")) {
    context.log.progress({ step: `${name} failed; reading its logs` });
    for (let tries = 1; tries <= LOG_TRIES; tries++) {
      if ((await searchLogs(application, clues, context)) || tries === LOG_TRIES) break;
      await sleep(LOG_PAUSE_MS, undefined, { signal: context.signal });
    }
  }
  const explanation = explainClues(clues);
  if (explanation) return new CcfError(Exit.failed, `${what} failed: ${explanation}`);
  const where = application
    ? `\nThe tasks' own messages are in \`yarn logs -applicationId ${application}\` or, where logs are not aggregated, ` +
      `on the workers, in ${application}/*/stderr below yarn.nodemanager.log-dirs. The job's page is ${log.trackingUrl}`
    : "";
  return new CcfError(Exit.failed, toolFailure(what, ending).message + where);
}
