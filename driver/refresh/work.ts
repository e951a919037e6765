// Where a refresh's jobs work.
import { type Context, silence } from "../log";
import { choosesHadoop, makePlan } from "../run/plan";
import { openStore } from "../stores/open";
import { NO_KEY } from "../work/names";
import { sweep, sweepScratch, tidy } from "../work/sweep";
import type { RefreshOptions } from "./options";
import type { State } from "./state";

/** In the state if the runner can work there: that outlasts a reboot, and lets parts be published by rename. */
export function chooseWorkDir(state: State, options: RefreshOptions): string | undefined {
  const isInReach = state.isLocal !== choosesHadoop({ ...options, output: state.path });
  return options.workDir ?? (isInReach ? state.work : undefined);
}

/** After a success, which may have started no job, ends the jobs and removes the folders that dead runs left. */
export async function clearWork(
  state: State,
  options: RefreshOptions,
  followsCrash: boolean,
  context: Context,
): Promise<void> {
  const workDir = chooseWorkDir(state, options);
  const isOwn = workDir === state.work;
  if (!isOwn && !followsCrash) return;
  const plan = makePlan({ ...options, output: state.path, workDir }, silence(context).log);
  const onOrphan = async (tag: string): Promise<void> => {
    if (plan.runner === "hadoop")
      await (await import("../runners/hadoop/kill")).killTaggedJobs(tag, context, plan.defines);
  };
  await tidy(workDir ?? "the work folders", context, async (): Promise<void> => {
    const parent = plan.workDir ?? (await (await import("../jobs/solve")).findWorkParent(plan, context));
    const store = await openStore(parent, context);
    await sweep({ store, parent, onOrphan, spare: isOwn ? 0 : undefined }, NO_KEY, false, context);
    if (followsCrash) await sweepScratch(context);
  });
}
