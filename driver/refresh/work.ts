// Where a refresh's jobs work.

import { chooseRunner, makeConfig } from "../base/config";
import { type Context, silence } from "../base/log";
import { killTaggedJobs } from "../runners/hadoop/kill";
import { findWorkParent } from "../solve/open-chain";
import { openStore } from "../storage/open";
import { sweep, sweepScratch, tidy } from "../storage/sweep";
import { NO_KEY } from "../storage/work-names";
import type { RefreshOptions } from "./options";
import type { StateFolder } from "./state";

/** In the state if the runner can work there: that outlasts a reboot, and lets parts be published by rename. */
export function chooseWorkDir(state: StateFolder, options: RefreshOptions): string | undefined {
  const isInReach = state.store.isLocal === (chooseRunner({ ...options, output: state.path }) === "local");
  return options.workDir ?? (isInReach ? state.work : undefined);
}

/** After a success, which may have started no job, ends the jobs and removes the folders that dead runs left. */
export async function clearWork(
  state: StateFolder,
  options: RefreshOptions,
  followsCrash: boolean,
  context: Context,
): Promise<void> {
  const workDir = chooseWorkDir(state, options);
  const isOwn = workDir === state.work;
  if (!isOwn && !followsCrash) return;
  const config = makeConfig({ ...options, output: state.path, workDir }, silence(context).log);
  const onOrphan = async (tag: string): Promise<void> => {
    if (config.runner === "hadoop") await killTaggedJobs(tag, context, config.defines);
  };
  await tidy(workDir ?? "the work folders", context, async (): Promise<void> => {
    const parent = config.workDir ?? (await findWorkParent(config, context));
    const store = await openStore(parent, context);
    await sweep({ store, parent, onOrphan, spare: isOwn ? 0 : undefined }, NO_KEY, false, context);
    if (followsCrash) await sweepScratch(context);
  });
}
