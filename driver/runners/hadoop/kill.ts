// A job outlives its client, so it has to be killed by name.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { messageOf } from "../../../lib/base/errors";
import type { Context } from "../../base/log";
import { askTool, isNoise, type Tool, tidySignal, toolFailure } from "../../storage/hadoop/tools";
import type { Settings } from "../settings";
import { parseDefines, toDefineArgs } from "./defines";

/** Hadoop 2's `yarn application` rejects -D, so it gets only those without which it would not reach the cluster. */
const CLUSTER_SETTINGS = /^(yarn\.resourcemanager|hadoop\.(security|rpc))\./;

export function applicationOf(jobId: string): string {
  return jobId.replace(/^job/, "application");
}

async function ask(tool: Tool, [command, ...args]: string[], defines: Settings, context: Context): Promise<string> {
  const options = { signal: tidySignal(context.signal), onErrorLine: isNoise };
  const given = Object.entries(defines).filter(([name]) => tool !== "yarn" || CLUSTER_SETTINGS.test(name));
  const answer = await askTool(tool, [command, ...toDefineArgs(Object.fromEntries(given)), ...args], options);
  // An application that was never submitted needs no killing.
  if (answer.code === 0 || answer.output.includes("doesn't exist in RM")) return answer.output;
  throw toolFailure(`${tool} ${command} ${args[0]}`, answer);
}

/** Never rejects: where it fails, it tells the user what to do. */
export async function killApplication(application: string, defines: Settings, context: Context): Promise<void> {
  await ask("yarn", ["application", "-kill", application], defines, context).catch((error: unknown): void =>
    context.log.warn(`a job may still run. End it with \`yarn application -kill ${application}\`. ${messageOf(error)}`),
  );
}

/** Ends this user's clients that carry the tag. In local mode the client is the job; on YARN it may yet submit one. */
function killClients(tag: string): void {
  const isTag = (arg: string): boolean => `${arg},`.startsWith(`mapreduce.job.tags=${tag},`);
  for (const pid of existsSync("/proc") ? readdirSync("/proc").filter((name) => /^\d+$/.test(name)) : []) {
    try {
      const isOurs = statSync(`/proc/${pid}`).uid === process.getuid?.();
      if (isOurs && readFileSync(`/proc/${pid}/cmdline`, "utf8").split("\0").some(isTag)) process.kill(Number(pid));
    } catch {
      // It has ended by itself.
    }
  }
}

/** Kills what a dead run left running. `defines` are the user's `-D` options, which may name the cluster. */
export async function killTaggedJobs(tag: string, context: Context, defines?: string[]): Promise<void> {
  const settings = parseDefines(defines);
  killClients(tag);
  // In local mode `yarn` would wait a quarter of an hour for a ResourceManager; `mapred` knows that there is none.
  if (!/\bjob_\d/.test(await ask("mapred", ["job", "-list"], settings, context))) return;
  const listing = await ask("yarn", ["application", "-list", "-appTags", tag], settings, context);
  for (const [, application] of listing.matchAll(/^\s*(application_\w+)/gm)) {
    context.log.notice(`killing ${application}, which an earlier run left running.`);
    await killApplication(application, settings, context);
  }
}
