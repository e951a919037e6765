// What a refresh does while it holds the lock. Whenever it dies, the state holds only whole generations, and the next
// run clears away the rest.

import { CcfError, Exit } from "../../lib/base/errors";
import { formatCount, quote } from "../../lib/base/text";
import { secondsSince } from "../base/clock";
import type { Context } from "../base/log";
import { describeSummary, type RefreshSummary } from "../base/summary";
import type { PlannedRefresh, Refresh } from "./draft";
import { writeNewestWithEntities } from "./entities/newest";
import { openSecret } from "./entities/secret";
import { noteIgnoredSeeds } from "./entities/seeds";
import { makeGeneration } from "./generation";
import type { StateLock } from "./lock";
import { DEFAULT_KEEP, type RefreshOptions } from "./options";
import { describePlan, planFull, planRefresh, VALUES_DAMAGED } from "./plan";
import { readPast } from "./previous";
import { closeValues } from "./privacy";
import { clearDrafts, linkCurrent, prune } from "./publish";
import { listSources } from "./sources";
import { generationPath, listGenerations, type StateFolder } from "./state";
import { describeChanges, describeEvents } from "./status";
import { DamagedValues } from "./values";
import { clearWork } from "./work";

export async function prepare(
  request: Pick<Refresh, "state" | "options" | "started">,
  newest: number | undefined,
  context: Context,
): Promise<PlannedRefresh> {
  const { state, options } = request;
  const [past, sources] = await Promise.all([
    readPast(state, newest, options, context),
    listSources(state, options, context),
  ]);
  const plan = await planRefresh(past, sources, options, context);
  return {
    ...request,
    sources,
    plan,
    generation: Math.max(newest ?? 0, past.recorded ?? 0) + 1,
    newest,
    recorded: past.recorded,
  };
}

/** The summary of a run that had nothing to do. */
function repeatSummary(refresh: Refresh, summary: RefreshSummary): RefreshSummary {
  const { options, plan, started } = refresh;
  const { maxComponentSize = Number.POSITIVE_INFINITY } = options;
  const [largest] = summary.largestComponents;
  if (largest !== undefined && largest.size > maxComponentSize) {
    const cause = `in generation ${summary.refresh.generation}, the component of ${quote(largest.label)} already has`;
    const size = `${formatCount(largest.size)} nodes, more than --max-component-size ${maxComponentSize}`;
    throw new CcfError(Exit.checkFailed, `${cause} ${size}. Raise the limit, or --exclude what joins it.`);
  }
  return {
    ...summary,
    iterations: 0,
    seconds: secondsSince(started),
    finishedAt: new Date().toISOString(),
    notices: [describePlan(plan), ...noteIgnoredSeeds(refresh)],
    jobs: [],
    refresh: { ...summary.refresh, mode: "unchanged", reason: plan.reason, edgesRead: 0 },
  };
}

/** Damage to the last `_values` shows only when they are read. The input then gives them again. */
async function carryOut(refresh: Refresh, lock: StateLock, context: Context): Promise<RefreshSummary> {
  try {
    return await makeGeneration(refresh, lock, context);
  } catch (error) {
    if (!(error instanceof DamagedValues)) throw error;
    const plan = planFull(refresh.plan, VALUES_DAMAGED);
    context.log.notice(describePlan(plan));
    return makeGeneration({ ...refresh, plan }, lock, context);
  }
}

export async function update(
  state: StateFolder,
  lock: StateLock,
  options: RefreshOptions,
  started: number,
  context: Context,
): Promise<RefreshSummary> {
  await clearDrafts(state, lock);
  const generations = await listGenerations(state);
  const newest = generations.at(-1);
  if (newest !== undefined) linkCurrent(state, lock, newest);
  const folders = generations.map((number) => generationPath(state, number));
  await closeValues(state, folders);
  const planned = await prepare({ state, options, started }, newest, context);
  const refresh: Refresh = { ...planned, secret: await openSecret(state, planned.plan.previous, context) };
  const { plan, generation } = refresh;
  for (const notice of [describePlan(plan), ...noteIgnoredSeeds(refresh)]) context.log.notice(notice);
  let summary: RefreshSummary;
  if (plan.mode === "unchanged") {
    summary = repeatSummary(refresh, plan.previous.summary);
  } else {
    summary = await carryOut(refresh, lock, context);
    linkCurrent(state, lock, generation);
    generations.push(generation);
    const { changes, entities } = summary.refresh;
    const counts = describeChanges(changes) + (entities ? `; entities: ${describeEvents(entities)}` : "");
    context.log.notice(`generation ${generation}: ${describeSummary(summary)}; ${counts}`);
  }
  const { generation: current } = summary.refresh;
  if (plan.hasEntities && refresh.recorded !== current) await writeNewestWithEntities(state, current);
  await prune(state, lock, generations, options.keep ?? DEFAULT_KEEP, context);
  await clearWork(state, options, lock.wasAbandoned, context);
  return summary;
}
