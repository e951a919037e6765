// Makes one generation: labels it among the drafts, describes it, and publishes it.

import { CcfError, Exit, messageOf } from "../../lib/base/errors";
import { COMPARISON_VERSION } from "../../lib/formats/values/types";
import { mapTables, TABLES, type Tally } from "../../lib/generation/tables";
import { listChecked } from "../base/accept";
import { secondsSince } from "../base/clock";
import { childOf } from "../base/locations";
import { type Context, silence } from "../base/log";
import { formatJson, type RefreshSummary, SUMMARY_FILE } from "../base/summary";
import type { StoredFile } from "../storage/store";
import { tidy } from "../storage/sweep";
import { blameDamage } from "./damage";
import type { Draft, Refresh } from "./draft";
import { noteIgnoredSeeds, seedsBeside, stageSeeds, takesSeeds } from "./entities/seeds";
import { labelDraft } from "./label-draft";
import type { StateLock } from "./lock";
import { checkLoss } from "./loss";
import { extendHistory, Format, MANIFEST, type Manifest, measureParts } from "./manifest";
import { keepsValues } from "./options";
import { withPassThreads } from "./passes/on-threads";
import { sumTable } from "./passes/read-pass";
import { describePlan } from "./plan";
import { publish } from "./publish";
import { findDifference, listSources, pickLabelOptions, storePrecedents } from "./sources";
import { describeTable, listFolder } from "./stored-table";
import { measureValues } from "./values";

/** Files that arrived meanwhile were not read, and wait for the next refresh. */
async function checkSourcesHeld({ state, options, sources }: Refresh, context: Context): Promise<void> {
  const change = await listSources(state, options, silence(context)).then(
    (now) => findDifference(sources, now)?.concat("."),
    messageOf,
  );
  if (change === undefined) return;
  const remedy = "Nothing was published. Refresh again once the files are at rest.";
  throw new CcfError(Exit.failed, `the input changed during the run: ${change} ${remedy}`);
}

function addCounts(a: Record<string, number>, b: Record<string, number>): Record<string, number> {
  return Object.fromEntries(Object.keys({ ...a, ...b }).map((name) => [name, (a[name] ?? 0) + (b[name] ?? 0)]));
}

/** The manifest's tallies. A table that its writer has not summed is read once more, and must have all its rows. */
function sumDraft(
  { state: { store }, options, plan }: Refresh,
  folder: string,
  files: Map<string, StoredFile>,
  made: Draft,
  context: Context,
): Promise<Pick<Manifest, "labels" | "entities" | "values">> {
  return withPassThreads(context, async (threads) => {
    const tallies = { ...made.tallies };
    for (const name of plan.hasEntities ? TABLES : (["labels"] as const)) {
      const rows = made.rows?.[name] ?? made.summary.nodes;
      tallies[name] ??= await sumTable(store, describeTable(folder, files, name, { rows }), rows, threads);
    }
    return {
      labels: plan.hasEntities ? undefined : tallies.labels,
      entities: plan.hasEntities ? { ...plan.policy, tables: mapTables((name) => tallies[name] as Tally) } : undefined,
      values: keepsValues(options) ? await measureValues(store, folder, made, threads) : undefined,
    };
  });
}

export async function makeGeneration(planned: Refresh, lock: StateLock, context: Context): Promise<RefreshSummary> {
  const { state, options, sources, plan, generation, started } = planned;
  const { store } = state;
  const draft = childOf(state.drafts, lock.name);
  try {
    const refresh = takesSeeds(planned) ? await stageSeeds(planned, draft, context) : planned;
    const made = await labelDraft(refresh, draft, context);
    if (refresh.seeds) await store.remove([seedsBeside(draft)]);
    const { summary: own, census, changes, events } = made;
    const [files] = await Promise.all([listFolder(store, draft), checkSourcesHeld(refresh, context)]);
    checkLoss(refresh, made);
    const earlier = plan.mode === "incremental" ? plan.previous.summary : { edges: 0, skipped: {} };
    const changesSince = plan.previous?.manifest.generation ?? null;
    const summary: RefreshSummary = {
      ...own,
      seconds: secondsSince(started),
      finishedAt: new Date().toISOString(),
      notices: [describePlan(plan), ...noteIgnoredSeeds(refresh), ...own.notices],
      edges: earlier.edges + own.edges,
      skipped: addCounts(earlier.skipped, own.skipped),
      refresh: {
        generation,
        mode: plan.mode,
        reason: plan.reason,
        edgesRead: own.edges,
        changesSince,
        changes,
        entities: events,
      },
    };
    const manifest: Manifest = {
      formatVersion: Format.current,
      generation,
      options: pickLabelOptions(options),
      checked: listChecked(options),
      comparison:
        options.linkOn === undefined
          ? undefined
          : { version: COMPARISON_VERSION, dateSorts: [...plan.dateSorts].sort() },
      ...sources,
      precedents: storePrecedents(plan.precedents, sources),
      parts: measureParts(files, events !== undefined),
      largest: census.largest.map(({ label, size }) => [label, size]),
      ...(await sumDraft(refresh, draft, files, made, context)),
      history: extendHistory(plan.previous?.manifest.history ?? [], summary),
    };
    const describe = (name: string, value: object): Promise<void> =>
      store.write(childOf(draft, name), [Buffer.from(formatJson(value))]);
    await describe(SUMMARY_FILE, summary);
    await describe(MANIFEST, manifest);
    context.signal.throwIfAborted();
    await publish(refresh, lock, draft);
    return summary;
  } catch (error) {
    await tidy(draft, context, () => store.remove([draft, seedsBeside(draft)]));
    // Whatever broke, a run that took the lock and cleared the drafts is the cause to report.
    await lock.confirm();
    throw await blameDamage(state, plan.previous, error, context);
  }
}
